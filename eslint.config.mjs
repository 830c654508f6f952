import js from '@eslint/js'
import globals from 'globals'

export default [
  { ignores: ['.cache/', 'bin/', 'dist/'] },
  js.configs.recommended,
  {
    rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' }
  },
  // What the server embeds and the test page run in a browser; all else runs in Node.
  { files: ['internal/**', 'compat/page/**'], languageOptions: { globals: globals.browser } },
  { ignores: ['internal/**', 'compat/page/**'], languageOptions: { globals: globals.node } }
]

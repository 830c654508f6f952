import js from '@eslint/js'
import globals from 'globals'

export default [
  { ignores: ['.cache/', 'bin/', 'dist/'] },
  js.configs.recommended,
  {
    rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' }
  },
  // What the server embeds runs in a browser; all else runs in Node.
  { files: ['internal/**'], languageOptions: { globals: globals.browser } },
  { ignores: ['internal/**'], languageOptions: { globals: globals.node } }
]

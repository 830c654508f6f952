#!/bin/sh
# The entry point of the drop-in image: a command that names a program runs it, and any other goes to graphd.
if [ "${1#-}" = "$1" ] && [ -f "/bin/${1##*/}" ]; then
  exec "$@"
fi
exec /graphd "$@"

# Sourced with $root set to the checkout. Sets $deno, installing it from npm on first use.

find_deno() {
  for deno in "$root"/node_modules/@deno/*/deno; do
    [ -x "$deno" ] && return 0
  done
  return 1
}

if ! find_deno; then
  # The first three flags undo what an npm command that runs this script may have passed down.
  (cd "$root" && npm ci --no-global --no-dry-run --include=optional --prefix . \
    --ignore-scripts --no-audit --no-fund --loglevel=error) >&2 </dev/null
  chmod +x "$root"/node_modules/@deno/*/deno 2>/dev/null || true
  find_deno || { echo "npm has no Deno for this platform: install it from deno.com" >&2; exit 1; }
fi

case ${WHARF_DENO_CONFIG-} in
  "")
    WHARF_DENO_CONFIG=$root/npm/deno.json
    # An import with no stand-in fails at once, instead of waiting on a network with no JSR.
    export JSR_URL=file:///no-jsr-on-the-npm-route/
    ;;
  /*) ;;
  # `npm run` changes directory, and leaves the caller's in INIT_CWD.
  *) WHARF_DENO_CONFIG=${INIT_CWD:-$PWD}/$WHARF_DENO_CONFIG ;;
esac
export WHARF_DENO_CONFIG DENO_NO_UPDATE_CHECK=1

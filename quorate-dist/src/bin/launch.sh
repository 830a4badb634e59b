# shellcheck shell=sh disable=SC2154
# Starts the JVM, for both the release's launcher and the checkout's. They set:
#   launcher  their own path    console  the built console
#   jar       quorate-cli.jar   cache    a folder for the class archive, or nothing
#   chain     the local chain's folder

fail() {
  printf 'quorate: %s\n' "$1" >&2
  exit 1
}

# Sets java, with links resolved, so that one runtime has one class archive.
find_java() {
  if [ -n "${JAVA_HOME:-}" ]; then
    java=$JAVA_HOME/bin/java
    [ -x "$java" ] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java; Java 17 or later is needed"
  else
    java=$(command -v java) || fail "Java 17 or later is needed; put java on the PATH or set JAVA_HOME"
  fi
  # Only a real runtime has a release file. A version manager's shim must keep its name.
  resolved=$(readlink -f -- "$java" 2>/dev/null) || resolved=$java
  version=
  if [ -r "${resolved%/bin/java}/release" ]; then
    java=$resolved
    while IFS='="' read -r name _ value _; do
      [ "$name" != JAVA_VERSION ] || version=$value
    done <"${java%/bin/java}/release"
  fi
  [ -n "$version" ] || version=$("$java" -version 2>&1 | sed -n 's/.* version "\([^"]*\)".*/\1/p')
  major=${version%%[!0-9]*}
  [ "${major:-0}" -ge 17 ] ||
    fail "Java 17 or later is needed, and $java is ${version:-not working}; set JAVA_HOME to a newer one"
}

# On the class path, a signed jar is hashed at each start and its classes cannot be archived.
find_signed_jars() {
  signed=
  rest=$(cat "${jar%/*}/lib/signed-jars"):
  while [ -n "$rest" ]; do
    signed=${signed:+$signed:}${jar%/*}/${rest%%:*}
    rest=${rest#*:}
  done
}

# The JVM trusts a class archive as it does its own code, so nobody else may be able to write one.
has_private_cache() {
  case $cache in /*) ;; *) return 1 ;; esac
  [ -d "$cache" ] || return 1
  [ -n "$(find "$cache" -prune -type d -user "$(id -u)" -perm -700 ! -perm -020 ! -perm -002 2>/dev/null)" ]
}

# Named after the jars and the runtime. Every release gives its files the same modification time,
# which is all that the JVM itself compares.
name_archive() {
  owner=$(printf '%s\n' "$jar" "$java" | cksum)
  owner=$cache/classes-${owner%% *}
  state=$({
    LC_ALL=C TZ=UTC0 ls -cinL "$java" "$jar" "${jar%/*}"/lib/*.jar
    cksum "$jar" "${jar%/*}"/lib/quorate-*.jar
    echo "$version"
  } | cksum)
  archive=$owner-${state%% *}.jsa
}

make_archive() {
  [ ! -f "$archive" ] || return 0
  work=$archive.$$
  umask 077
  mkdir "$work"
  trap 'rm -rf "$work"' EXIT
  trap exit HUP INT TERM
  cd "$work" || exit
  # With no environment, no setting of the user's can point the rehearsal at a real installation.
  set -- env -i "PATH=$PATH" "LC_ALL=${LC_ALL:-${LC_CTYPE:-${LANG:-}}}" "$java" -XX:TieredStopAtLevel=1 \
    -XX:-UsePerfData "-Xbootclasspath/a:$signed" "-Djava.io.tmpdir=$work" "-Djna.tmpdir=$work" -cp "$jar"
  {
    "$@" -XX:DumpLoadedClassList=loaded dev.quorate.cli.internal.Rehearsal &&
      # Archiving a lambda of picocli's old class format would keep its classes out.
      grep -v '^@lambda-proxy.*picocli' loaded >classes &&
      "$@" -Xshare:dump -XX:SharedClassListFile=classes -XX:SharedArchiveFile=archive
  } >log 2>&1 || fail "no class archive was made: $(cat log)"
  rm -f "$owner"-*.jsa
  mv archive "$archive"
}

# Java reads file names in the locale's encoding. With no locale, as under cron, or with one that is
# not installed, that is ASCII, and no other name could be opened.
allow_any_file_name() {
  case $(locale charmap 2>&1) in
    ANSI_X3.4-1968 | US-ASCII | ASCII | '' | *' '*) export LC_ALL=C.UTF-8 ;;
  esac
}

launch() {
  allow_any_file_name
  find_java
  find_signed_jars
  cache=${QUORATE_CACHE-$cache}
  called=${1:-}
  set -- -jar "$jar" "$@"
  set -f
  # shellcheck disable=SC2086 # The options are split on purpose.
  set -- ${QUORATE_JAVA_OPTS:-} "$@"
  set +f

  if [ "$called" = --cache-classes ]; then
    case $cache in /*) (umask 077 && mkdir -p "$cache") || exit ;; esac
    has_private_cache || fail "QUORATE_CACHE must be the absolute path of a folder that only you can write to"
    name_archive
    make_archive
    printf '%s\n' "$archive"
    exit
  fi
  if has_private_cache; then
    name_archive
    [ ! -f "$archive" ] || set -- "-XX:SharedArchiveFile=$archive" "$@"
  fi
  case $called in
    serve) set -- -XX:+ExitOnOutOfMemoryError "$@" ;;
    # Short commands start faster without the optimising compiler.
    *) set -- -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData "$@" ;;
  esac
  [ ! -d "${TMPDIR:-}" ] || set -- "-Djava.io.tmpdir=$TMPDIR" "$@"
  # The JVM would write its warnings among the results.
  exec "$java" -Xlog:disable '-Xlog:all=warning,cds*=off:stderr' "-Xbootclasspath/a:$signed" \
    "-Dquorate.console=$console" "-Dquorate.internal.launcher=$launcher" \
    "-Dquorate.internal.chain=$chain" "$@"
}

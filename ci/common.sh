# shellcheck shell=bash
# What the scripts share. They keep to bash 3.2 and POSIX tools, which is what macOS has.

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# give_up STATUS MESSAGE
give_up() {
  echo "ci/${0##*/}: $2" >&2
  exit "$1"
}

# lock FILE: waits for the lock, and holds it on descriptor 9 until the script ends.
lock() {
  exec 9>"$1"
  if command -v flock >/dev/null; then
    flock 9
  else
    perl -MFcntl=:flock -e 'open(my $file, ">&=", 9) or die $!; flock($file, LOCK_EX) or die $!'
  fi
}

# build_commit COMMIT DIR TARGET [CMAKE_OPTION]...: builds in DIR/source/build, and logs to DIR/build.log.
# An index of its own leaves the user's alone, and rewrites only the files that differ from the
# previous commit, so the build is incremental. With the work tree's layout, compiler and flags, ccache
# has nearly every object already.
build_commit() {
  local commit=$1 home=$2 target=$3 entry
  shift 3
  while read -r entry; do set -- "-D$entry" "$@"; done < <(
    grep -E '^(ANNULUS_(WERROR|UNITY_BUILD|CHART_JS)|CMAKE_(BUILD_TYPE|CXX_COMPILER|CXX_FLAGS|PREFIX_PATH)):' build/CMakeCache.txt
  )
  mkdir -p "$home/source"
  {
    GIT_INDEX_FILE=$home/index git --work-tree="$home/source" read-tree --reset -u "$commit" &&
      cmake -S "$home/source" -B "$home/source/build" -G Ninja -DANNULUS_BUILD_TESTS=OFF -DANNULUS_WITH_HYPRE=OFF "$@" &&
      cmake --build "$home/source/build" --parallel "$(cores)" --target "$target"
  } >"$home/build.log" 2>&1
}

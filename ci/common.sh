# shellcheck shell=bash
# What the scripts share. They keep to bash 3.2 and POSIX tools, which is what macOS has.

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# lock FILE: waits for the lock, and holds it on descriptor 9 until the script ends.
lock() {
  exec 9>"$1"
  if command -v flock >/dev/null; then
    flock 9
  else
    perl -MFcntl=:flock -e 'open(my $file, ">&=", 9) or die $!; flock($file, LOCK_EX) or die $!'
  fi
}

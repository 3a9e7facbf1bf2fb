# cmake -DSOURCE=dir -DOUTPUT=file -P: rewrites OUTPUT only if the commit has changed.
function(ask_git variable)
  set(answer "")
  if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git --no-optional-locks -C ${SOURCE} ${ARGN}
      OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  set(${variable} "${answer}" PARENT_SCOPE)
endfunction()

ask_git(commit log -1 --format=%H)
ask_git(subject log -1 --format=%s)
ask_git(edits status --porcelain --untracked-files=no)
if(commit STREQUAL "")
  set(commit unknown)
elseif(NOT edits STREQUAL "")
  string(APPEND commit -dirty)
endif()
string(HEX "${subject}" subject)
string(REGEX REPLACE "(..)" "\\\\x\\1" subject "${subject}")

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "runs/source_version.hpp"
const char* annulus::verify::regression::source_commit() { return "@commit@"; }
const char* annulus::verify::regression::source_subject() { return "@subject@"; }  // NOLINT
]])

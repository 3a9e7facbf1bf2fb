// The build writes the definitions, from git: see ci/cmake/WriteSourceVersion.cmake.
#pragma once

namespace annulus::verify::regression {

/// Ends in "-dirty" if there were uncommitted edits, and is "unknown" outside a checkout.
const char* source_commit();
const char* source_subject();

}  // namespace annulus::verify::regression

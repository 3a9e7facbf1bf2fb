#pragma once

#include "files/atomic_file.hpp"
#include "geometry/points.hpp"

namespace annulus::verify::reporting {

/// One row for each point: i, j, r, theta, x, y, u, inner_distance, outer_distance.
void write_csv(const PointValues& field, AtomicFile& file);

/// A structured grid in VTK's legacy binary format. The line theta = 0 is repeated to close it.
void write_vtk(const PointValues& field, AtomicFile& file);

}  // namespace annulus::verify::reporting

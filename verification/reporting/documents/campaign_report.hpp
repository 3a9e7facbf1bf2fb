#pragma once

#include <string>

#include "documents/document.hpp"
#include "faults/campaign.hpp"

namespace annulus::verify::reporting {

std::string campaign_report(const regression::Campaign& campaign, Format format);

}  // namespace annulus::verify::reporting

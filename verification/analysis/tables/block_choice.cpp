#include "tables/block_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>
#include <tuple>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"
#include "tables/table_shape.hpp"
#include "text/names.hpp"

namespace annulus::verify::analysis {
namespace {

using Labels = std::vector<std::string>;

/// Whether rows of one label never share a grid.
bool tells_apart(const Block& block, const Labels& labels) {
  std::set<std::tuple<std::string_view, std::string_view, std::string_view>> seen;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const TextRow& row = block.table.rows[k];
    const std::string_view size = block.columns.size ? row[*block.columns.size] : "";
    const std::string_view eps = block.columns.eps ? row[*block.columns.eps] : "";
    if (numeral_in(block.columns.size ? size : eps) && !seen.emplace(labels[k], size, eps).second)
      return false;
  }
  return true;
}

Labels labels_in(const Block& block, std::size_t column) {
  Labels labels = spread_labels(block.table, column, block.columns.key());
  for (std::string& label : labels) label.insert(0, block.table.names[column] + "=");
  return labels;
}

void spread_eps(Block& block) {
  const std::optional<std::size_t> size = block.columns.size;
  const std::optional<std::size_t> eps = block.columns.eps;
  if (!size || !eps) return;
  Labels labels = spread_labels(block.table, *eps, *size);
  for (std::size_t k = 0; k < labels.size(); ++k)
    set_cell(block.table.rows[k].cells, *eps, std::move(labels[k]));
}

/// Blocks that are alike but for the eps in their titles are one study.
std::optional<Block> joined_over_eps(const std::vector<Block>& blocks) {
  Block all{{"", blocks[0].table.names}, blocks[0].columns};
  if (all.columns.eps || !all.columns.settings.empty() || !all.columns.are_errors)
    return std::nullopt;
  const std::size_t column = all.table.names.size();
  std::set<double> seen;
  for (const Block& block : blocks) {
    const auto eps = setting_in(block.table.title);
    if (!eps || eps->role != Role::eps || !seen.insert(eps->value).second ||
        block.table.names != all.table.names)
      return std::nullopt;
    for (TextRow row : block.table.rows) {
      if (row.cells.size() > column) return std::nullopt;
      set_cell(row.cells, column, fmt::to_string(eps->value));
      all.table.rows.push_back(std::move(row));
    }
  }
  all.table.names.emplace_back("eps");
  all.columns.eps = column;
  return all;
}

std::vector<Block> split(Block block) {
  spread_eps(block);
  const TextTable& table = block.table;
  if (tells_apart(block, Labels(table.rows.size()))) return {std::move(block)};
  Labels labels;
  for (const TextRow& row : table.rows) labels.push_back(std::to_string(row.part));
  const auto count = [&] { return std::set(labels.begin(), labels.end()).size(); };
  const auto is_fit = [&] {
    return 2 * count() <= labels.size() && count() <= max_table_blocks &&
           tells_apart(block, labels);
  };
  const bool is_by_part = is_fit();
  for (std::size_t k = 0; !is_fit(); ++k) {
    if (k == table.names.size()) return {std::move(block)};  // the reader names the grid
    if (std::ranges::count(block.columns.results, k) == 0) labels = labels_in(block, k);
  }
  std::vector<Block> blocks;
  std::map<std::string, std::size_t> places;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const auto [place, is_new] = places.try_emplace(labels[k], blocks.size());
    const std::string& title = is_by_part ? table.parts[table.rows[k].part] : labels[k];
    if (is_new) blocks.push_back({{title, table.names}, block.columns});
    blocks[place->second].table.rows.push_back(table.rows[k]);
  }
  return blocks;
}

std::vector<std::size_t> matches(const std::vector<Block>& blocks, const std::string& group) {
  const std::string wanted = lower_case(group);
  const std::array<std::function<bool(const std::string&, std::size_t)>, 4> rules{
      [&](const std::string& title, std::size_t /*k*/) { return title == wanted; },
      [&](const std::string& title, std::size_t /*k*/) {
        return trimmed(std::string_view(title).substr(title.find('=') + 1)) == wanted;
      },
      [&](const std::string& /*title*/, std::size_t k) { return std::to_string(k + 1) == wanted; },
      [&](const std::string& title, std::size_t /*k*/) {
        return title.find(wanted) != std::string::npos;
      }};
  std::vector<std::size_t> found;
  for (const auto& rule : rules) {
    for (std::size_t k = 0; k < blocks.size(); ++k) {
      if (rule(lower_case(blocks[k].table.title), k)) found.push_back(k);
    }
    if (!found.empty()) break;
  }
  return found;
}

std::vector<Block> blocks_of(std::vector<TextTable> tables, const TableChoices& choices,
                             const std::string& source, std::vector<std::string>& notices) {
  if (tables.empty()) throw InputError(source + ": no row of numbers was found");
  std::vector<Block> blocks;
  std::pair<std::size_t, std::string> refusal;  // that of the longest table
  for (TextTable& table : tables) {
    turn_upright(table);
    const std::size_t line = table.rows.front().line;
    try {
      ColumnChoice columns = choose_columns(table, choices, fmt::format("{}:{}", source, line));
      for (Block& block : split({std::move(table), std::move(columns)}))
        blocks.push_back(std::move(block));
    } catch (const InputError& error) {
      // Only the user can rule out a table that has sizes.
      const bool has_sizes = std::ranges::any_of(
          table.names, [](const std::string& name) { return is_size(role_of(name)); });
      if (has_sizes && table.rows.size() > 1 &&
          (choices.size + choices.error + choices.value + choices.group).empty())
        throw;
      if (table.rows.size() > refusal.first) refusal = {table.rows.size(), error.what()};
      if (table.rows.size() > 1)
        notices.push_back(fmt::format(
            "The numbers from line {} on are left out: they lack those columns.", line));
    }
  }
  if (blocks.empty()) throw InputError(refusal.second);
  return blocks;
}

}  // namespace

Block choose_block(std::vector<TextTable> tables, const TableChoices& choices,
                   const std::string& source, std::vector<std::string>& notices) {
  std::vector<Block> blocks = blocks_of(std::move(tables), choices, source, notices);
  if (blocks.size() == 1 && choices.group.empty()) {
    blocks[0].table.title.clear();
    return std::move(blocks[0]);
  }
  if (auto all = choices.group.empty() ? joined_over_eps(blocks) : std::nullopt)
    return std::move(*all);
  const std::vector<std::size_t> found = matches(blocks, choices.group);
  std::vector<std::string> names;
  for (const Block& block : blocks) {
    const std::string& title = block.table.title;
    names.push_back(fmt::format(
        "{} {}", names.size() + 1,
        title.empty() ? fmt::format("(line {})", block.table.rows[0].line) : in_quotes(title)));
  }
  if (!choices.group.empty() && found.size() == 1) {
    Block& block = blocks[found[0]];
    block.table.title = names[found[0]];
    return std::move(block);
  }
  const std::string cause =
      choices.group.empty()
          ? fmt::format("it has {} blocks; choose one with --group", blocks.size())
          : fmt::format("--group: {} blocks match {}", found.size(), in_quotes(choices.group));
  throw InputError(fmt::format("{}: {}. The blocks are {}", source, cause, listed(names)));
}

}  // namespace annulus::verify::analysis

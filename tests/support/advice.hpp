// Follows the advice in a message, as a user would who copied its options.
#pragma once

#include <string_view>

#include "graphmill/input.hpp"

namespace graphmill::test {

// Applies the run of options that starts at the first `from` in `message`, such as "--source-column 2 --target-column
// 3". Fails the test if the message lacks it.
ImportOptions following(std::string_view message, std::string_view from, ImportOptions options = {});

}  // namespace graphmill::test

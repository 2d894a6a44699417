#include "random_screens.h"

#include <fmt/core.h>

namespace oledlab::test {

std::string RandomScreens::number(int lowest, int highest, const std::vector<std::string>& values) {
    return follows_ && any(0, 2) == 0 ? "{" + pick(values) + "}" : std::to_string(any(lowest, highest));
}

std::string RandomScreens::element() {
    follows_ = any(0, 2) > 0;
    const auto place = [&] {
        const std::string x = number(-10, glass_.width);
        return x + " " + number(-10, glass_.height);
    };
    const auto size = [&] {
        const std::string width = number(1, 60);
        return width + " " + number(1, 40);
    };
    const auto small = [&](const std::string& name, int lowest, int highest) {
        return any(0, 1) == 0 ? "" : " " + name + "=" + number(lowest, highest, {"few", "flag"});
    };
    const auto outline = [&] { return any(0, 3) == 0 ? " fill" : small("thickness", 1, 6); };
    // Braces fix the order in which the parts are drawn from the generator.
    const auto joined = [](std::initializer_list<std::string> parts) {
        std::string all;
        for (const std::string& part : parts)
            all += part;
        return all;
    };
    const auto colour = [&] {
        return " colour=" + (hasShades_ && any(0, 1) == 0 ? fmt::format("{:06X}", any(0, 0xFFFFFF))
                                                          : pick({"lit", "lit", "dark", "invert"}));
    };
    switch (any(0, 13)) {
    case 0: return joined({"line ", place(), " ", place(), small("thickness", 1, 6), colour()});
    case 1:
        return joined(
            {"rect ", place(), " ", size(), any(0, 1) == 0 ? "" : " radius=" + number(0, 20), outline(), colour()});
    case 2: return joined({"circle ", place(), " ", number(0, 30), outline(), colour()});
    case 3: return joined({"ellipse ", place(), " ", size(), outline(), colour()});
    case 4:
        return joined(
            {"arc ", place(), " ", number(0, 30), " ", number(-360, 360), " ", number(-360, 360), outline(), colour()});
    case 5: return joined({"bar ", place(), " ", size(), " ", number(0, 100), " radius=", number(0, 8), colour()});
    case 6: return joined({"polygon ", place(), " \"0,0 30,-7 12,20 25,25 -9,11\"", outline(), colour()});
    case 7: return joined({"icon ", place(), pick({" bell", " wifi size=16"}), small("scale", 1, 3), colour()});
    case 8: return joined({"pixels ", place(), " \"X.X/.20X/3/X\"", colour()});
    case 9:
        return joined({"image ", place(), pick({" few.png", " many.png", " many.png dither=atkinson rotate=90"}),
                       small("crop-x", 0, 4)});
    default:
        return joined(
            {"text ", place(), " \"",
             pick({"{temp} °C", "{a}:{clock}", "Wavy {name}!", "{flag}\\n{mode}", "fj {fine}", "Plain text",
                   "*/ \\\"?\?/ \\\\ %s #", "two\\nlines é", "{name}"}),
             "\"", pick({"", "", " font=6x10", " font=8x16", " font=sans size=15", " font=sans-bold size={size}"}),
             hasShades_ && any(0, 2) == 0 ? " smooth" : "", pick({"", " align=centre", " align=right"}),
             any(0, 1) == 0 ? "" : joined({small("scale", 1, 2), small("spacing", -3, 3), small("leading", -5, 3)}),
             colour()});
    }
}

std::string RandomScreens::statements() {
    std::string text =
        "value a 20\nvalue b 7 min=-5 max=50\nvalue few 2 min=1 max=3\nvalue size 9 min=9 max=11\nvalue clock 05\n"
        "value temp 21.5\nvalue fine 0.12345\nvalue flag off\nvalue name \"x\"\nvalue mode \"Heat\" \"Kühl\" \"\"\n";
    for (int screen = 0; screen < screenCount; ++screen) {
        text += fmt::format(
            "screen s{}{}\n", screen,
            pick({"", "", screen > 0 ? " base=s0" : "", hasShades_ ? " background=405060" : " background=lit"}));
        for (int count = 0; count < 9; ++count) {
            text += element();
            text += (any(0, 3) > 0 ? ""
                                   : " when=" + pick({"flag", "!flag", "a>20", "temp<=20.5", "mode=Heat",
                                                      "mode!=\"Kühl\"", "name", "!b"})) +
                    "\n";
        }
        text += "end\n";
    }
    return text;
}

RandomValues RandomScreens::values() {
    const auto whole = [&](int lowest, int highest) { return std::to_string(any(lowest, highest)); };
    const auto real = [&] {
        const std::string usual = fmt::format("{:.3f}", any(-20'000, 90'000) / 1000.0);
        return pick({usual, usual, usual, usual, "20.5", "21.25", "-0.04", "-2.5", "3e9", "-1e30", "1e-40", "214748.36",
                     "nan"});
    };
    const std::vector<std::pair<std::string, std::string>> given{
        {"a", any(0, 7) == 0 ? pick({"2147483647", "-2147483647", "5000"}) : whole(-20, 130)},
        {"b", whole(-9, 60)},
        {"few", whole(0, 4)},
        {"size", whole(8, 12)},
        {"clock", whole(-12, 120)},
        {"temp", real()},
        {"fine", real()},
        {"flag", whole(0, 1)},
        {"name", pick({"\"\"", "\"Tj_fy\"", "\"5 µs, 9°\"", "\"a\\nb\"", "\"{a} ~\"", "\"𠀀 \\\"\""})},
        {"mode", pick({"\"Heat\"", "\"Kühl\"", "\"\""})}};
    RandomValues values;
    for (const auto& [name, value] : given) {
        values.inScript += fmt::format(" {}={}", name, value);
        values.inC += (value == "nan" ? "NAN" : name == "temp" || name == "fine" ? value + "f" : value) + ", ";
        values.inPython += fmt::format("{}={}, ", name, value == "nan" ? "float('nan')" : value);
    }
    return values;
}

} // namespace oledlab::test

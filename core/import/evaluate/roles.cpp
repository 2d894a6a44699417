#include "import/evaluate/roles.h"

namespace oledlab::importing {

Words::Words(std::string_view name) {
    enum class Sort : Byte { Other, Small, Capital, Digit };
    const auto sortAt = [&](std::size_t index) {
        const char letter = index < name.size() ? name[index] : ' ';
        return letter >= 'a' && letter <= 'z'   ? Sort::Small
               : letter >= 'A' && letter <= 'Z' ? Sort::Capital
               : letter >= '0' && letter <= '9' ? Sort::Digit
                                                : Sort::Other;
    };
    Sort before = Sort::Other;
    for (std::size_t index = 0; index < name.size(); before = sortAt(index++)) {
        const Sort sort = sortAt(index);
        if (sort == Sort::Other)
            continue;
        const bool goesOn = sort == Sort::Capital ? before == sort && sortAt(index + 1) != Sort::Small
                                                  : before == sort || (sort == Sort::Small && before == Sort::Capital);
        if (!goesOn)
            words_.emplace_back();
        words_.back() += static_cast<char>(name[index] | 0x20);
        joined_ += words_.back().back();
    }
}

bool Words::has(std::string_view words) const {
    return std::ranges::any_of(words_, [&](const std::string& word) { return isOneOf(word, words); });
}

bool Words::isAbout(std::string_view words) const {
    const bool numbered = words_.size() > 1 && words_.back()[0] <= '9';
    return numbered ? isOneOf(words_[words_.size() - 2], words) : endsIn(words);
}

bool Words::contains(std::string_view parts) const {
    while (!parts.empty()) {
        const std::string_view part = parts.substr(0, parts.find(' '));
        if (joined_.find(part) != std::string::npos)
            return true;
        parts.remove_prefix(std::min(parts.size(), part.size() + 1));
    }
    return false;
}

CallRole roleOf(const Words& name, const Words& object) {
    if (name.has("link"))
        return CallRole::Chore;
    if (name.contains("delay") || name.has("sleep msleep usleep wait waitms sleepms"))
        return CallRole::Delay;
    const bool i2c = name.contains("i2c iic twi smbus") || name.has("wire writeto writevto") ||
                     object.contains("i2c iic twi wire") || name.contains("writebytedata");
    if (name.contains("begintransmission") ||
        (i2c && name.has("start") && !name.contains("cmd command data line scroll")))
        return CallRole::I2cStart;
    if (name.contains("endtransmission") || (i2c && name.has("stop") && !name.contains("scroll")))
        return CallRole::I2cStop;
    if (name.has("gpio pin digital analog pwm rcc periph nvic tim adc irq eeprom nvs uart usart log dbg debug printk "
                 "print printf println assert malloc free mutex read get is has parse") ||
        object.has("gpio eeprom gc logger logging sys os") || (object.has("serial") && object.size() == 1))
        return CallRole::Chore;

    const bool sends = name.contains("write send transmit transfer xfer") || name.has("wr tx out put w snd");
    const bool command = name.contains("cmd command") || name.has("comm instruction instr") ||
                         (sends && (name.has("com inst ins index") || (!i2c && name.has("reg register")) ||
                                    (!i2c && name.has("c i")) || name.contains("writecom txparam")));
    const bool data = name.contains("data") || name.has("dat") || (sends && name.has("d arg args param parameter"));
    if (name.has("mode start end stop begin enable set select") && !sends && (command || data))
        return CallRole::None;
    if (name.contains("writebytedata blockdata i2csenddata"))
        return CallRole::I2c;
    if (command)
        return CallRole::Command;
    if (name.contains("i2ssenddata spisenddata"))
        return CallRole::Spi;
    if (data && !name.contains("init"))
        return CallRole::Data;
    if (sends && i2c)
        return CallRole::I2c;
    if ((sends && (name.contains("spi") || object.contains("spi"))) || name.contains("shiftout"))
        return CallRole::Spi;
    if (name.has("sequence seq list table script configure batch"))
        return CallRole::Player;
    if (name.contains("init") || name.has("set"))
        return CallRole::None;
    if (name.has("clear cls clr fill show update refresh present flush render paint splash logo pixel pixels bitmap "
                 "image string text char frame framebuf buffer") ||
        name.contains("draw clear clrscr") || (name.endsIn("display") && name.size() == 1))
        return CallRole::Drawing;
    if (sends)
        return CallRole::Either;
    if (name.has("reset rst") && !name.has("bits bit"))
        return CallRole::Reset;
    return CallRole::None;
}

Pin pinOf(const Words& name) {
    if (name.has("dc dcx cd rs pindc dcpin") || name.contains("datacmd datacommand cmddata") ||
        (name.contains("datamode commandmode") && !name.has("set")))
        return Pin::DataCommand;
    return name.has("rst res reset nrst resn pinrs pinrst rstpin") ? Pin::Reset : Pin::None;
}

std::optional<bool> levelOf(const Words& name) {
    if (name.has("low lo clr clear off cmd command") || name.endsIn("0 l") ||
        name.contains("resetbit resetpin resetout"))
        return false;
    if (name.has("high hi set on data") || name.endsIn("1 h"))
        return true;
    return name.endsIn("reset") && name.has("dc rst res") ? std::optional(false) : std::nullopt;
}

bool suggestsInit(std::string_view name) {
    const Words words(name);
    return (words.contains("init boot startup") || words.has("begin setup configure")) && !words.contains("deinit");
}

bool isTableMacro(std::string_view name) {
    const auto numbered = [&](std::string_view prefix) {
        return name.starts_with(prefix) && name.size() > prefix.size() && name.size() <= prefix.size() + 2 &&
               name[prefix.size()] >= '0' && name[prefix.size()] <= '9';
    };
    return name.starts_with("U8G_ESC_") || numbered("UCG_C") || numbered("UCG_A") || numbered("UCG_D") ||
           numbered("U8X8_A") ||
           (name.starts_with('U') &&
            isOneOf(name, "U8X8_C U8X8_A U8X8_CA U8X8_CAA U8X8_CAAA U8X8_CAAAA U8X8_CAAAAA U8X8_CAAAAAA U8X8_D1 "
                          "U8X8_DLY U8X8_START_TRANSFER U8X8_END_TRANSFER U8X8_END UCG_DATA UCG_DLY_MS UCG_DLY_US "
                          "UCG_RST UCG_CS UCG_CFG_CD UCG_END UCG_VARX UCG_VARY"));
}

bool callsSender(std::span<const Lexeme> lexemes) {
    for (std::size_t index = 0; index + 1 < lexemes.size(); ++index) {
        if (!lexemes[index].isName() || !lexemes[index + 1].is("("))
            continue;
        const CallRole role = roleOf(Words(lexemes[index].text), {});
        if (role == CallRole::Command || role == CallRole::Data || role == CallRole::Either ||
            isTableMacro(lexemes[index].text))
            return true;
    }
    return false;
}

} // namespace oledlab::importing

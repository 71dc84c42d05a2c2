#include "io/text/folding.hpp"

#include <algorithm>
#include <array>
#include <cwctype>
#include <unordered_map>

#include "io/container/utf8_locale.hpp"
#include "io/text/decoder.hpp"

namespace seedwise::io {
namespace {

/// A combining mark, and in pairs each small letter that has it and that letter without it.
struct Accent {
  char32_t mark;
  std::u32string_view letters;
};

constexpr auto kAccents = std::to_array<Accent>({
    {0x300, U"àaèeìiòoùuǜüǹnѐеѝиḕēṑōẁwầâằăềêồôờơừưỳy"},
    {0x301, U"áaéeíióoúuýyćcĺlńnŕrśsźzǘüǵgǻåǽæǿøΐϊάαέεήηίιΰϋόούυώωϓϒѓгќкḉçḗēḯïḱkḿmṍõṓōṕpṹũẃwấâắăếêốôớơứư"},
    {0x302, U"âaêeîiôoûuĉcĝgĥhĵjŝsŵwŷyẑzậạệẹộọ"},
    {0x303, U"ãañnõoĩiũuṽvẫâẵăẽeễêỗôỡơữưỹy"},
    {0x304, U"āaēeīiōoūuǖüǟäǡȧǣæǭǫȫöȭõȱȯȳyӣиӯуḡgḹḷṝṛ"},
    {0x306, U"ăaĕeğgĭiŏoŭuйиўуӂжӑаӗеḝȩặạ"},
    {0x307, U"ċcėeġgżzȧaȯoḃbḋdḟfḣhṁmṅnṗpṙrṡsṥśṧšṩṣṫtẇwẋxẏyẛſ"},
    {0x308, U"äaëeïiöoüuÿyϊιϋυϔϒёеїіӓаӛәӝжӟзӥиӧоӫөӭэӱуӵчӹыḧhṏõṻūẅwẍxẗt"},
    {0x309, U"ảaẩâẳăẻeểêỉiỏoổôởơủuửưỷy"},
    {0x30A, U"åaůuẘwẙy"},
    {0x30B, U"őoűuӳу"},
    {0x30C, U"čcďděeľlňnřršsťtžzǎaǐiǒoǔuǚüǧgǩkǯʒǰjȟh"},
    {0x30F, U"ȁaȅeȉiȍoȑrȕuѷѵ"},
    {0x311, U"ȃaȇeȋiȏoȓrȗu"},
    {0x31B, U"ơoưu"},
    {0x323, U"ḅbḍdḥhḳkḷlṃmṇnṛrṣsṭtṿvẉwẓzạaẹeịiọoợơụuựưỵy"},
    {0x324, U"ṳu"},
    {0x325, U"ḁa"},
    {0x326, U"șsțt"},
    {0x327, U"çcģgķkļlņnŗrşsţtȩeḑdḩh"},
    {0x328, U"ąaęeįiųuǫo"},
    {0x32D, U"ḓdḙeḽlṋnṱtṷu"},
    {0x32E, U"ḫh"},
    {0x330, U"ḛeḭiṵu"},
    {0x331, U"ḇbḏdḵkḻlṉnṟrṯtẕzẖh"},
    {0x3099,
     U"がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふべへぼほゔうゞゝガカギキグクゲケゴコザサ"
     U"ジシズスゼセゾソダタヂチヅツデテドトバハビヒブフベヘボホヴウヷワヸヰヹヱヺヲヾヽ"},
    {0x309A, U"ぱはぴひぷふぺへぽほパハピヒプフペヘポホ"},
});

void append_decomposed(char32_t code, std::string& text) {
  static const auto parts = [] {
    std::unordered_map<char32_t, std::pair<char32_t, char32_t>> table;
    for (const Accent& accent : kAccents) {
      for (std::size_t i = 0; i < accent.letters.size(); i += 2)
        table[accent.letters[i]] = {accent.letters[i + 1], accent.mark};
    }
    return table;
  }();
  if (const auto found = parts.find(code); found != parts.end()) {
    append_decomposed(found->second.first, text);
    return append_utf8(found->second.second, text);
  }
  if (code < 0xAC00 || code > 0xD7A3) return append_utf8(code, text);
  // A Hangul syllable is numbered by its two or three letters.
  const std::uint32_t syllable = code - 0xAC00;
  append_utf8(0x1100 + syllable / (21 * 28), text);
  append_utf8(0x1161 + syllable / 28 % 21, text);
  if (syllable % 28 > 0) append_utf8(0x11A7 + syllable % 28, text);
}

}  // namespace

std::string folded(std::string_view text) {
  const Utf8Locale locale;
  std::string result;
  while (!text.empty()) {
    std::uint32_t code = static_cast<unsigned char>(text[0]);
    const std::size_t length = read_utf8(text, code);
    if (length == 0) {
      result.push_back(text[0] >= 'A' && text[0] <= 'Z' ? static_cast<char>(text[0] | 0x20) : text[0]);
    } else {
      append_decomposed(std::towlower(code), result);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

}  // namespace seedwise::io

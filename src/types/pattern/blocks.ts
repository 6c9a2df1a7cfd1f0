/** The blocks that XML Schema 1.0 names, in order, each with its size in rows of 16. A nameless one is a gap. */
const BLOCKS = `
BasicLatin:8 Latin-1Supplement:8 LatinExtended-A:8 LatinExtended-B:13 IPAExtensions:6 SpacingModifierLetters:5
CombiningDiacriticalMarks:7 Greek:9 Cyrillic:16 CyrillicSupplement:3 Armenian:6 Hebrew:7 Arabic:16 Syriac:5 :3
Thaana:4 :20 Devanagari:8 Bengali:8 Gurmukhi:8 Gujarati:8 Oriya:8 Tamil:8 Telugu:8 Kannada:8 Malayalam:8 Sinhala:8
Thai:8 Lao:8 Tibetan:16 Myanmar:10 Georgian:6 HangulJamo:16 Ethiopic:24 :2 Cherokee:6
UnifiedCanadianAboriginalSyllabics:40 Ogham:2 Runic:6 :8 Khmer:8 Mongolian:11 :85 LatinExtendedAdditional:16
GreekExtended:16 GeneralPunctuation:7 SuperscriptsandSubscripts:3 CurrencySymbols:3 CombiningMarksforSymbols:3
LetterlikeSymbols:5 NumberForms:4 Arrows:7 MathematicalOperators:16 MiscellaneousTechnical:16 ControlPictures:4
OpticalCharacterRecognition:2 EnclosedAlphanumerics:10 BoxDrawing:8 BlockElements:2 GeometricShapes:6
MiscellaneousSymbols:16 Dingbats:12 :4 BraillePatterns:16 :88 CJKRadicalsSupplement:8 KangxiRadicals:14 :1
IdeographicDescriptionCharacters:1 CJKSymbolsandPunctuation:4 Hiragana:6 Katakana:6 Bopomofo:3
HangulCompatibilityJamo:6 Kanbun:1 BopomofoExtended:2 :4 EnclosedCJKLettersandMonths:16 CJKCompatibility:16
CJKUnifiedIdeographsExtensionA:412 :4 CJKUnifiedIdeographs:1312 YiSyllables:73 YiRadicals:4 :115 HangulSyllables:699
:5 HighSurrogates:56 HighPrivateUseSurrogates:8 LowSurrogates:64 PrivateUse:400 CJKCompatibilityIdeographs:32
AlphabeticPresentationForms:5 ArabicPresentationForms-A:43 :2 CombiningHalfMarks:1 CJKCompatibilityForms:2
SmallFormVariants:2 ArabicPresentationForms-B:9 HalfwidthandFullwidthForms:15 Specials:1 :48 OldItalic:3 Gothic:2
:11 Deseret:5 :3259 ByzantineMusicalSymbols:16 MusicalSymbols:16 :32 MathematicalAlphanumericSymbols:64 :480
Emoticons:5 :155 CJKUnifiedIdeographsExtensionB:2670 :1298 CJKCompatibilityIdeographsSupplement:34 :45150 Tags:8`;

const LATER_NAMES = new Map([
  ['GreekandCoptic', 'Greek'],
  ['CombiningDiacriticalMarksforSymbols', 'CombiningMarksforSymbols'],
  ['PrivateUseArea', 'PrivateUse'],
]);

/** The code points of a Unicode block, as low and high pairs. */
export function blockRanges(name: string): number[] | undefined {
  const wanted = LATER_NAMES.get(name) ?? name;
  let low = 0;
  for (const [, block, rows] of BLOCKS.matchAll(/(\S*):(\d+)/g)) {
    const end = low + Number(rows) * 16;
    if (block && block === wanted) {
      return name === 'PrivateUse' ? [low, end - 1, 0xf0000, 0xffffd, 0x100000, 0x10fffd] : [low, end - 1];
    }
    low = end;
  }
  return undefined;
}

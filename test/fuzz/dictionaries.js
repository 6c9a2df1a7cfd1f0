const words = (text) => text.trim().split(/\s+/);

const names = words(`shop shop:shop s:shop shop: s: title open sale total logo days size host query best link tag item
  name kind stock price box shelf row code cash card stats visit extra raw sell close sold saw tool good`);

const keywords = words(`action anydata anyxml argument augment base belongs-to bit case choice config container default
  description deviate deviation enum error-message extension feature fraction-digits grouping identity if-feature import
  include input key leaf leaf-list length list mandatory max-elements min-elements modifier module must namespace
  notification ordered-by output path pattern position prefix presence range refine require-instance revision
  revision-date rpc status submodule type typedef unique units uses value when yang-version yin-element add delete
  replace not-supported true false min max unbounded user obsolete string int8 uint64 decimal64 bits binary empty union
  enumeration leafref identityref instance-identifier m m: m:a a b .. | / and or not`);

const markup = words(`< > </ /> = <!-- --> <![CDATA[ ]]> <?x?> &amp; &#0; &#x10FFFF; &x; <!DOCTYPE xmlns xmlns:s
  xmlns="" xmlns="urn:shop" xmlns:s="urn:shop" s:a="b" xml:lang="en" <text> </text> <a/> <data> </data> <config>`);

const xpath = words(`( ) [ ] / // . .. @ * , :: | + - = != < <= > >= $x '' "a" 1 .5 and or div mod ancestor::
  ancestor-or-self:: attribute:: child:: descendant:: following:: following-sibling:: namespace:: parent:: preceding::
  preceding-sibling:: self:: node() text() comment() current() last() position() true() count( id( name( local-name(
  namespace-uri( string( concat( contains( substring( substring-after( translate( normalize-space( not( lang( number(
  sum( round( deref( re-match( derived-from( derived-from-or-self( enum-value( bit-is-set(`);

const pattern =
  words(String.raw`( ) [ ] [^ -[ - | * + ? { } , {0} {2,} {1,3} {3,1} {999} {99999} . ^ $ \ \d \D \w \W \s \i
  \I \c \C \n \- \p{L} \P{Nd} \p{IsBasicLatin} \p{IsGreek} \p{ \p \1 \b \u0041 (?: (?= a b z a-z z-a`);

const paths = words(`/ // . .. * [ ] ( ) = , ; : ' " [1] [0] [.='a'] [name='saw'] [row='1'] key( key(1,ab1) %2F %2C %00
  % %zz %ED%A0%80 %C3 =saw =1,ab1 @ leaf( grouping(`);

const json =
  words(String.raw`{ } [ ] : , " null true false [null] {} [] [[]] [{}] "" 1e2 01 - 1. \u0000 \ud800 \u12 \x "@"
  "@":{} "@tag": "@title":{"shop:a":1}, "__proto__":{}, :null, create merge replace remove insert move before after`);

const uri = words(`? & # ; /restconf /data /operations /streams /yang-library-version depth= fields= content=
  with-defaults= insert= point= offset= limit= filter= start-time= unbounded all config nonconfig report-all
  report-all-tagged trim first before after`);

module.exports = {
  yang: [...keywords, ...words('{ } ; + /* */ // "" a{ input; type; x:y; x:y{')],
  lint: [...keywords, ...words('{ } ; "" a{ input; type; x:y; x:y{')],
  typing: [...keywords, ...words('{ } ; + /* */ // "" a{ input; type; x:y; x:y{')],
  editing: [...json, ...names, ...markup, '\n', '\n  ', '- ', ': ', ' #', ...words("' | > &a *a --- data config")],
  format: ['\t', '\n', '\r', '\r\n', ' \n', '\n\t', ...words(String.raw`{ } ; + /* */ // " ' \ \n \" a`)],
  yin: [...keywords, ...markup, ...words('name value target-node condition uri date text tag')],
  xpath: [...xpath, ...xpath, ...names],
  patterns: pattern,
  paths: [...paths, ...paths, ...names],
  json: [...json, ...names, ...markup],
  xml: [
    ...markup,
    ...words('c s n id row a b tag in any i:one i:owner="x" <tag>a</tag> <n>7</n> <row> </row> <ok/> <? ?> --'),
  ],
  framing: ['\n', '\n#', '\n##\n', '\n#1\n', '\n#600\n', ...words('# ]]>]]> ]]> ] 0 4294967295 4294967296'), ...markup],
  libraries: [
    ...json,
    ...markup,
    ...words('mall root unit inline shared-schema import implement submodule feature deviation &amp; ? = ../'),
  ],
  edits: [
    ...json,
    ...markup,
    ...names,
    ...words('nc:operation="delete" yang:insert="after" yang:key="[name=\'saw\']" yang:value="a" none <ok/>'),
  ],
  keys: ['\n', '\r', '\t', ' ', ...words('* ? ! , " | |1| [ ]: @revoked ssh-rsa AAAA //// = # $ ln=99 r=0')],
  uris: [...paths, ...uri, ...names],
};

// The one search that most texts cost. The rules are loaded only for a text that passes it.
import { re } from "./pattern.ts";

/** Every rule and badge needs one of these. A lone `t` is the end of "don't". */
export const ANY_STATUS_WORD = re`\b(?:a(?:bandon|ny ?more|ny longer|nnounc\w+ the end|rchiv(?:ed|ing|al|e (?:th|it|mode|stat|notice)))|
  ceas(?:e|ed|ing)\b|d(?:e(?:pr[ea]c|ad\b|commis|funct|velopment[^.\n]{0,50}(?:continue|now happens))|iscontinu|ormant)|
  e(?:ol\b|nd(?:ed\b|ing\b| on|.of.(?:its|life|maint|support|the road|journey)))|f(?:rozen|reeze|eature.complete|u(?:ture|rther) (?:development|work)|or (?:historic|archival|posterity|reference only))|
  in(?:active| hibern|stead(?: of this|[.!*]|$))|is over|lost interest|is (?:now (?:in )?(?:the )?(?:[\x60[@*]|\w+[/-]\w)|the (?:old|former|historical)|legacy)|
  m(?:ov(?:ed|ing to)|igrat(?:ed|\w+ to)|aintained (?:fork|version|altern)|othball|aint(?:enance|ained(?:%3F)?[-_]|ainers?(?:\(s\))?[ _%-].{0,6}(?:want|need)))|
  n(?:ot?.(?:longer|more|further|future|active)|ew (?:owner|home|location)|ow (?:lives|resides|(?:a )?part|hosted|located|developed|maintained|published|called|known))|
  o(?:bsolete|vertaken|n (?:\w+ )?(?:hold|pause)|utdated|ut of (?:date|support)|nly [^.\n]{0,50}(?:bug ?|security )(?:fixes|updates|patches))|
  re(?:tir|ad.only|located|named|branded|postatus|ceives? no|plac(?:ed|es|ement (?:for|of|to)|ing th))|un(?:-?maint|supported|likely to)|up for adoption|
  s(?:u(?:nset|per[sc]e+d|spend(?:ed|ing)|cce(?:ssor|eded by)|bsumed)|witch\w* (?:over )?to|helved|top(?:ped|ping|s updat)|ay good|tatus\W+archive)|
  (?:merged|folded|integrated|incorporated|absorbed|consolidated|rolled|upstreamed|been split)(?:\]| (?:in ?to|with|back|up|by))|
  has become|its (?:course|purpose)|going forward|from now on|please use .{1,200} instead of|(?:shut|wind|wound)\w* down|
  (?:is|now|been|has) (?:closed|concluded|continued)|g[ia]v\w+ up|li(?:ves on|fe support)|(?:last|final) (?:version|release) of|paus(?:ed|ing)|halted|been dropped|hiatus|
  phased out|transferred|to an? (?:end|halt)|without an? (?:active )?maint|tak(?:e|ing) (?:it )?over|(?:passive|minimal)ly.maint|legacy (?:project|repo|package|library)|considered legacy|
  (?:not|t) (?:use th|keep|(?:to )?continue|(?:be|been|get|receive) (?:updat|support|used))|
  (?:no(?:[tn]|body)?|cannot|t(?= )|stop|quit|to (?:end|cease|halt)|lack|unable|step\w* (?:away|down)|look\w*|search\w*|call\w*|seek\w*|needs?|wanted)\b[^.\n]{0,70}
    (?:ma?inta[in]|adopt|new feature|up to date|developp?(?:ed|ment|ing)|work(?:ed|ing)? on|further|(?:more|future|new|keep) (?:updat|support|releases)))`;

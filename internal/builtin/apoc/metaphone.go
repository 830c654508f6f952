package apoc

import (
	"regexp"
	"strings"
	"sync"
)

// metaphoneRules gives the primary code of Lawrence Philips's Double Metaphone. A rule is
//
//	before<here>after=code
//
// with regular expressions for what comes before a place in the word, for the letters that the rule
// consumes there, and for what follows them. The first rule that fits applies. A rule that begins
// with ! is only for words that look Slavic or Germanic.
const metaphoneRules = `
^<[GKP]>N= ^<W>R= ^<P>S= ^<[AEIOUY]>=A <BB?>=P
[^AEIOUY]A<CH>(?:[^IE]|$)=K [BM]A<CH>ER=K <CH>IA=K ^<CA>ESAR=S .<CH>AE=K
^<CH>(?:AR(?:AC|IS)|OR(?:[^E]|$)|YM|IA|EM)=K ^SCH.*<CH>=K ^S<CH>=K OR<CH>ES=K AR<CH>IT=K OR<CH>ID=K <CH>[TS]=K
(?:^|[AOUE])<CH>(?:[LRNMBHFVW]|$)=K ^MC.*<CH>=K ^M<CH>=K <CH>=X
WI<C>Z=K <CZ>=S <CCI>A=X ^M<C>C=K <CC>HU=K ^A<CC[IEH]>=KS U<CCE>[ES]=KS <CC[IEH]>=X <CC>=K
<C[KGQ]>=K <C[IEY]>=S <C>C[EI]=K <C>=K
<DG[IEY]>=J <DG>=TK <D[TD]?>=T <FF?>=F
[^AEIOUY]<GH>=K ^<GH>I=J ^<GH>=K [BHD]..?<GH>= [BH]...<GH>= [CGLRT].U<GH>=F I<GH>= <GH>=K
!<GN>=KN ^[AEIOUY]<GN>=KN <GN>(?:EY|Y)=KN <GN>=N !<G>LI=K <GL>I=KL
^<GY>=K ^<GE>[SPBLYIR]=K ^<GI>[BLNE]=K ^[DRM]AN<GE>R=J (?:[EI])<GE>R=J [EIRO]<GY>=J <GE>R=K <GY>=K
^SCH.*<G[EIY]>=K <GE>T=K <G[EIY]>=J [AO]<GG>I=J <GG?>=K
(?:^|[AEIOUY])<H[AEIOUY]>=H
^<J>OSE$=H <J>OSE=J <JJ?>=J <KK?>=K <LL?>=L
U<MB>(?:$|ER)=M <MM?>=M <NN?>=N <PH>=F <P[PB]?>=P <QQ?>=K
!<RR?>=R M[EA]IE<R>$=R IE<R>$= <RR?>=R
[IY]<S>L= ^<S>UGAR=X <SH>(?:EIM|OEK|OLM|OLZ)=S <SH>=X <SI[OA]>=S <SZ>=S
<SCH>(?:ER|EN)=X <SCH>(?:OO|UY|ED|EM)=SK <SCH>=X <SC[IEY]>=S <SC.?>=SK [AO]I<S>$= <SS?>=S
<TIO>N=X <T(?:IA|CH)>=X <TH>[OA]M=T ^SCH.*<T[TH]>=T <TH>=0 <TT>H=0 <T[TD]?>=T <VV?>=F
<WR>=R ^<W>[AEIOUYH]=A ^SCH.*<W>= <WI[CT]Z>=TS
^<X>=S (?:[AO]U)<X>$= <X[CX]?>=KS <ZH>=J <ZZ?>=S`

type metaphoneRule struct {
	slavic       bool
	before, here *regexp.Regexp
	code         string
}

var compiledMetaphone = sync.OnceValue(func() (all []metaphoneRule) {
	for text := range strings.FieldsSeq(metaphoneRules) {
		text, slavic := strings.CutPrefix(text, "!")
		part := regexp.MustCompile(`^(.*)<(.*)>(.*)=(.*)$`).FindStringSubmatch(text)
		all = append(all, metaphoneRule{slavic, regexp.MustCompile(part[1] + "$"), regexp.MustCompile("^(" + part[2] + ")" + part[3]), part[4]})
	}
	return all
})

func doubleMetaphone(word string) string {
	const length, longestWord = 4, 100
	word = word[:min(len(word), longestWord)]
	slavic, code := strings.ContainsAny(word, "WK") || strings.Contains(word, "CZ"), ""
	for at := 0; at < len(word) && len(code) < length; at++ {
		for _, rule := range compiledMetaphone() {
			if m := rule.here.FindStringSubmatch(word[at:]); m != nil && (slavic || !rule.slavic) && rule.before.MatchString(word[:at]) {
				code, at = code+rule.code, at+len(m[1])-1
				break
			}
		}
	}
	return code[:min(len(code), length)]
}

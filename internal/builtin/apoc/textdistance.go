package apoc

import (
	"strings"

	"graphd/internal/types"
)

// measure compares two texts.
type measure func(c *call, a, b []rune) value

func distanceFunctions() []function {
	comparing := func(name string, returns types.Type, doc, example, want string, m measure) function {
		return function{
			name: "text." + name, args: params{textArg("text1"), textArg("text2")}, returns: returns, doc: doc, example: example, want: want,
			eval: func(c *call, args []value) value { return m(c, c.runes(args[0]), c.runes(args[1])) },
		}
	}
	distance := func(c *call, a, b []rune) value { return integer(levenshtein(c, a, b)) }
	dice := comparing("sorensenDiceSimilarity", types.FloatType, "The share of pairs of letters within words that both texts have, in any case.",
		"('night', 'Nacht')", "0.25", sorensenDice)
	dice.args = append(dice.args, optionalText("languageTag", "en"))
	return []function{
		comparing("levenshteinDistance", types.IntType, "The fewest characters to insert, delete or replace.", "('kitten', 'sitting')", "3", distance),
		comparing("distance", types.IntType, "Another name for `apoc.text.levenshteinDistance`.", "('port', 'part')", "1", distance),
		comparing("levenshteinSimilarity", types.FloatType, "The share of the longer text that needs no edit.", "('port', 'part')", "0.75",
			func(c *call, a, b []rune) value {
				longest := max(len(a), len(b), 1)
				return types.Float(float64(longest-levenshtein(c, a, b)) / float64(longest))
			}),
		comparing("fuzzyMatch", types.BoolType, "Whether the distance is at most 2; or 1 if the first text has under 5 characters, 0 under 3.",
			"('port', 'part')", "true",
			func(c *call, a, b []rune) value {
				return types.Bool(levenshtein(c, a, b) <= max(0, min(2, (len(a)-1)/2)))
			}),
		comparing("hammingDistance", types.IntType, "The places at which two texts of one length differ.", "('port', 'park')", "2", hamming),
		comparing("jaroWinklerDistance", types.FloatType, "The Jaro-Winkler distance: 0 for equal texts, 1 for nothing in common.",
			"('martha', 'marhta') < 0.04", "true", jaroWinkler),
		dice,
	}
}

func levenshtein(c *call, a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		c.step()
		diagonal := row[0]
		row[0]++
		for j, r := range b {
			if r != a[i] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func hamming(_ *call, a, b []rune) value {
	if len(a) != len(b) {
		refuse("the texts must have the same length")
	}
	differing := 0
	for i := range a {
		if a[i] != b[i] {
			differing++
		}
	}
	return integer(differing)
}

func jaroWinkler(c *call, a, b []rune) value {
	const boostAbove, boost, longestPrefix = 0.7, 0.1, 4
	if len(a) == 0 && len(b) == 0 {
		return types.Float(0)
	}
	reach, taken := max(0, max(len(a), len(b))/2-1), make([]bool, len(b))
	var matched []rune
	for i := range a {
		c.step()
		for j := max(0, i-reach); j < min(len(b), i+reach+1); j++ {
			if !taken[j] && a[i] == b[j] {
				taken[j], matched = true, append(matched, a[i])
				break
			}
		}
	}
	if len(matched) == 0 {
		return types.Float(1)
	}
	m, misplaced := float64(len(matched)), 0.0
	for j, r := range b {
		if taken[j] {
			if r != matched[0] {
				misplaced++
			}
			matched = matched[1:]
		}
	}
	similarity, prefix := (m/float64(len(a))+m/float64(len(b))+(m-misplaced/2)/m)/3, 0
	for similarity >= boostAbove && prefix < min(longestPrefix, len(a), len(b)) && a[prefix] == b[prefix] {
		prefix++
	}
	return types.Float(1 - (similarity + float64(boost*float64(prefix)*(1-similarity))))
}

func sorensenDice(c *call, a, b []rune) value {
	if strings.EqualFold(string(a), string(b)) {
		return types.Float(1)
	}
	counts, total, shared := map[[2]rune][2]int{}, 0, 0
	for side, text := range [][]rune{a, b} {
		for word := range strings.FieldsSeq(strings.ToUpper(string(text))) {
			for letters := []rune(word); len(letters) > 1; letters = letters[1:] {
				n := counts[[2]rune(letters)]
				c.hold(entrySize * (1 - min(1, n[0]+n[1])))
				n[side]++
				counts[[2]rune(letters)] = n
				total++
			}
		}
	}
	for _, n := range counts {
		shared += min(n[0], n[1])
	}
	return types.Float(2 * float64(shared) / float64(max(total, 1)))
}

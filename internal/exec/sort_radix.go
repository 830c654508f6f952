package exec

import "math/bits"

// prefix is the first bytes of a sort key, as two big-endian words.
type prefix [2]uint64

func (p prefix) less(o prefix) bool { return p[0] < o[0] || p[0] == o[0] && p[1] < o[1] }

// sortByPrefix orders entries by a radix sort from the first bit in which any differ. It
// needs as many spare entries, and gives up once stop returns an error.
func sortByPrefix(entries, spare []sortEntry, stop func(rows int) error) {
	const few, digitBits = 40, 8
	if len(entries) <= few {
		for i := 1; i < len(entries); i++ {
			e, j := entries[i], i
			for ; j > 0 && e.prefix.less(entries[j-1].prefix); j-- {
				entries[j] = entries[j-1]
			}
			entries[j] = e
		}
		return
	}
	word, differing := firstDifference(entries)
	if differing == 0 || stop(len(entries)) != nil {
		return
	}
	shift := max(bits.Len64(differing)-digitBits, 0)
	var next [1 << digitBits]uint32
	for i := range entries {
		next[uint8(entries[i].prefix[word]>>shift)]++
	}
	total := uint32(0)
	for digit, count := range next {
		next[digit], total = total, total+count
	}
	for _, e := range entries {
		digit := uint8(e.prefix[word] >> shift)
		spare[next[digit]] = e
		next[digit]++
	}
	copy(entries, spare)
	start := uint32(0)
	for _, end := range next {
		if end-start > 1 {
			sortByPrefix(entries[start:end], spare, stop)
		}
		start = end
	}
}

// firstDifference returns the first word in which the prefixes differ, and its bits that do.
func firstDifference(entries []sortEntry) (word int, differing uint64) {
	first, high, low := entries[0].prefix, uint64(0), uint64(0)
	for i := range entries {
		high |= entries[i].prefix[0] ^ first[0]
		low |= entries[i].prefix[1] ^ first[1]
	}
	if high != 0 {
		return 0, high
	}
	return 1, low
}

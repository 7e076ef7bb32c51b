package finding

import "strings"

// Nearest returns the candidate that name is most likely a misspelling of, if
// any is close. Of equally close ones it returns the earliest.
func Nearest(name string, candidates []string) (string, bool) {
	const longest = 100 // the comparison is quadratic
	if len(name) > longest {
		return "", false
	}
	wanted := []rune(strings.ToLower(name))
	// A name of one or two letters is near too many others to guess, case aside.
	best, bestDistance := "", min(len(wanted)/3, 3)+1
	for _, candidate := range candidates {
		if candidate == name || len(candidate) > 2*longest {
			continue
		}
		other := []rune(strings.ToLower(candidate))
		if max(len(other)-len(wanted), len(wanted)-len(other)) >= bestDistance {
			continue
		}
		if d := editDistance(wanted, other); d < bestDistance {
			best, bestDistance = candidate, d
		}
	}
	return best, best != ""
}

// editDistance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

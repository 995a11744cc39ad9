package userinput

// EditDistance counts the characters that must be added, dropped or changed to make b of a.
func EditDistance[T byte | rune](a, b []T) int {
	previous := make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		current := []int{i + 1}
		for j := range b {
			changed := previous[j]
			if a[i] != b[j] {
				changed++
			}
			current = append(current, min(changed, previous[j+1]+1, current[j]+1))
		}
		previous = current
	}
	return previous[len(b)]
}

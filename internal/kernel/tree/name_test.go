package tree

import "testing"

func TestFoldName(t *testing.T) {
	if a, b := FoldName("RENE\u0301\u00a0M"), FoldName("René m"); a != b {
		t.Errorf("%+q and %+q differ", a, b)
	}
}

func TestAHyphenTellsNamesApartButNotKeywords(t *testing.T) {
	links := NewMap("", NewInt("lab-1", 1), NewInt("Lab1", 2), NewInt("vlr-Number", 3))
	for path, want := range map[string]string{"LAB-1": "1", "lab1": "2", "vlrNumber": "3"} {
		if got := links.Lookup(path); got == nil || got.Text != want {
			t.Errorf("%s leads to %v", path, got)
		}
	}
}

package tree

import "testing"

func TestFoldName(t *testing.T) {
	if a, b := FoldName("RENE\u0301\u00a0M"), FoldName("René m"); a != b {
		t.Errorf("%+q and %+q differ", a, b)
	}
}

func TestAHyphenTellsNamesApartButNotKeywords(t *testing.T) {
	state := NewMap("", NewInt("vlr-Number", 3), NewByName("links").Add(NewInt("lab-1", 1), NewInt("Lab1", 2), NewInt("a-b", 4)))
	for path, want := range map[string]string{"links.LAB-1": "1", "links.lab1": "2", "vlrNumber": "3"} {
		if got := state.Lookup(path); got == nil || got.Text != want {
			t.Errorf("%s leads to %v", path, got)
		}
	}
	if got := state.Lookup("links.ab"); got != nil {
		t.Errorf("links.ab leads to %v", got)
	}
}

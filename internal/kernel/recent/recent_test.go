package recent

import "testing"

func TestKeepsWhatIsUsedWithinItsBound(t *testing.T) {
	m := New[int, string](100)
	m.Put(-1, "used", 10)
	m.Put(-2, "idle", 10)
	for i := range 1000 {
		m.Put(i, "", 10)
		if got, _ := m.Get(-1); got != "used" {
			t.Fatalf("an entry in use was lost after %d others", i)
		}
		if m.Len() > 20 {
			t.Fatalf("%d entries of cost 10 on a budget of 100", m.Len())
		}
	}
	if _, ok := m.Get(-2); ok {
		t.Error("an idle entry is still there")
	}
}

func TestDeletedEntriesCostNothing(t *testing.T) {
	m := New[int, bool](3)
	m.Put(-1, true, 1)
	for i := range 1000 {
		m.Put(i, true, 1)
		m.Put(i, false, 1)
		m.Delete(i)
	}
	if kept, _ := m.Get(-1); !kept || m.Len() != 1 {
		t.Errorf("kept %v, with %d entries", kept, m.Len())
	}
}

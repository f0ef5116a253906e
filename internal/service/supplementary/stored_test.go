package supplementary

import (
	"encoding/json"
	"testing"

	"coresim/internal/testkit/fixture"
	"coresim/stack/gsmmap"
)

func TestSettingsComeBackFromTheirStoredForm(t *testing.T) {
	fixture.Stored[Settings](t, "features withdrawn listed password wrongPasswords ByProvider", "")
	fixture.Stored[Feature](t, "Active To Subaddress Seconds", "")

	s := Settings{password: "1234", wrongPasswords: 2, ByProvider: true}
	s.Provision([]gsmmap.SSCode{CFNRy, BAOC})
	s.Set(CFNRy, Speech|Facsimile, Feature{true, gsmmap.International("99910100002"), "\x80\xff", 15})
	s.Set(BAOC, AllGroups, Feature{Active: true})
	s.Set(BAOC, Speech, Feature{})
	text, err := json.Marshal(s)
	var back Settings
	if err != nil || json.Unmarshal(text, &back) != nil || !back.Equal(s) {
		t.Errorf("%+v came back from %s as %+v, %v", s, text, back, err)
	}
	if json.Unmarshal([]byte(`{"features": [{"ss_code": 33, "group": "telex"}]}`), &back) == nil {
		t.Error("a group that does not exist was taken")
	}
}

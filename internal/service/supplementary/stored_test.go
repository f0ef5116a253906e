package supplementary_test

import (
	"encoding/json"
	"testing"

	"coresim/internal/service/supplementary"
	"coresim/internal/testkit/fixture"
	"coresim/stack/gsmmap"
)

func TestSettingsComeBackFromTheirStoredForm(t *testing.T) {
	fixture.Stored[supplementary.Settings](t, "features withdrawn listed password wrongPasswords ByProvider", "")
	fixture.Stored[supplementary.Feature](t, "Active To Subaddress Seconds", "")

	var s supplementary.Settings
	s.SetPassword("1234")
	if s.CheckPassword("0000") == nil {
		t.Fatal("a wrong password was taken")
	}
	s.ByProvider = true
	s.Provision([]gsmmap.SSCode{supplementary.CFNRy, supplementary.BAOC})
	s.Set(supplementary.CFNRy, supplementary.Speech|supplementary.Facsimile, supplementary.Feature{Active: true, To: gsmmap.International("99910100002"), Subaddress: "\x80\xff", Seconds: 15})
	s.Set(supplementary.BAOC, supplementary.AllGroups, supplementary.Feature{Active: true})
	s.Set(supplementary.BAOC, supplementary.Speech, supplementary.Feature{})
	text, err := json.Marshal(s)
	var back supplementary.Settings
	if err != nil || json.Unmarshal(text, &back) != nil || !back.Equal(s) {
		t.Errorf("%+v came back from %s as %+v, %v", s, text, back, err)
	}
	if json.Unmarshal([]byte(`{"features": [{"ss_code": 33, "group": "telex"}]}`), &back) == nil {
		t.Error("a group that does not exist was taken")
	}
}

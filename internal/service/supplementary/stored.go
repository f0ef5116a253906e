package supplementary

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"coresim/stack/gsmmap"
)

// stored is the form of Settings in a state file, so its names must stay.
type stored struct {
	Features       []storedFeature `json:"features,omitempty"`
	Withdrawn      []int           `json:"withdrawn,omitempty"` // SS-Codes
	Listed         bool            `json:"listed,omitempty"`
	Password       gsmmap.Password `json:"password,omitempty"`
	WrongPasswords uint8           `json:"wrong_passwords,omitempty"`
	ByProvider     bool            `json:"by_provider,omitempty"`
}

type storedFeature struct {
	Code       gsmmap.SSCode  `json:"ss_code"`
	Group      string         `json:"group"`
	Active     bool           `json:"active,omitempty"`
	To         gsmmap.Address `json:"to,omitzero"`
	Subaddress []byte         `json:"subaddress,omitempty"`
	Seconds    int            `json:"seconds,omitempty"`
}

// MarshalJSON returns all of the settings, the password too. Equal settings give the same text.
func (s Settings) MarshalJSON() ([]byte, error) {
	out := stored{Listed: s.listed, Password: s.password, WrongPasswords: s.wrongPasswords, ByProvider: s.ByProvider}
	for _, code := range All {
		if !s.Provisioned(code) {
			out.Withdrawn = append(out.Withdrawn, int(code))
		}
	}
	for _, k := range slices.SortedFunc(maps.Keys(s.features), func(a, b key) int {
		return cmp.Or(cmp.Compare(a.code, b.code), cmp.Compare(a.group, b.group))
	}) {
		f := s.features[k]
		out.Features = append(out.Features, storedFeature{k.code, k.group.String(), f.Active, f.To, []byte(f.Subaddress), f.Seconds})
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (s *Settings) UnmarshalJSON(text []byte) error {
	var in stored
	if err := json.Unmarshal(text, &in); err != nil {
		return err
	}
	*s = Settings{features: map[key]Feature{}, listed: in.Listed, password: in.Password, wrongPasswords: in.WrongPasswords, ByProvider: in.ByProvider}
	for i, code := range All {
		if slices.Contains(in.Withdrawn, int(code)) {
			s.withdrawn |= 1 << i
		}
	}
	for _, f := range in.Features {
		group := slices.Index(GroupNames, f.Group)
		if group < 0 {
			return fmt.Errorf("there is no basic service group %.40q", f.Group)
		}
		s.features[key{f.Code, 1 << group}] = Feature{f.Active, f.To, string(f.Subaddress), f.Seconds}
	}
	return nil
}

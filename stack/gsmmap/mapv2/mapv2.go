// Package mapv2 has the forms that MAP's parameters take in versions 1 and 2 (GSM 09.02), as Go
// types. They follow the rules of package gsmmap, and use its simple types wherever those are the same.
package mapv2

import "coresim/stack/gsmmap"

func address(nature, plan uint8, digits string) gsmmap.Address {
	return gsmmap.Address{Nature: gsmmap.Nature(nature), Plan: gsmmap.Plan(plan), Digits: digits}
}

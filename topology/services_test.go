package topology

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"coresim/internal/testkit/judge"
)

func readModule(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(judge.Shared(t, "asn1/map/"+name+".asn"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func checkServices[Code ~uint8](t *testing.T, table serviceTable[Code], module string) {
	t.Helper()
	values := regexp.MustCompile(`(?m)^([a-z][\w-]+)\s+\w+Code\s*::=\s*'([01]{8})'B`).FindAllStringSubmatch(readModule(t, module), -1)
	equal(t, "names in "+module, len(table), len(values))
	for _, value := range values {
		want, _ := strconv.ParseUint(value[2], 2, 8)
		if codes := table.add(nil, value[1]); len(codes) == 0 || len(codes) == 1 && uint64(codes[0]) != want {
			t.Errorf("%s is %x, want %x", value[1], codes, want)
		}
	}
}

func TestNamesAreThoseOfTheStandard(t *testing.T) {
	checkServices(t, teleservices, "MAP-TS-Code")
	checkServices(t, bearerServices, "MAP-BS-Code")
	_, bits, _ := strings.Cut(readModule(t, "MAP-MS-DataTypes"), "ODB-GeneralData ::=")
	bits, _, _ = strings.Cut(bits, "}")
	named := regexp.MustCompile(`([\w-]+)\s+\((\d+)\)`).FindAllStringSubmatch(bits, -1)
	equal(t, "kinds of barring", len(barringNames), len(named))
	for _, bit := range named {
		n, _ := strconv.Atoi(bit[2])
		equal(t, "bit "+bit[2], Barring(1<<n).String(), bit[1])
	}
}

package dissect

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var (
	// modemLine matches a command or a result that a PDU follows (TS 27.005, 4), with its numbers and names.
	modemLine = regexp.MustCompile(`(?i)\+C(?:MGR|MGL|MT|DS|MGS|MGW|MGC)\s*[:=]\s*(?:"[^"]*"|\d{1,3}\b)?(?:\s*,\s*(?:"[^"]*"|\d{1,3}\b)?)*`)
	// In text mode a result has a status in words, or a time stamp.
	modemText = regexp.MustCompile(`"(?:REC|STO) \w+"|"\d\d/\d\d/\d\d,`)
	// A PDU ends its line, after any prompt or log prefix, and before the Ctrl-Z that sends it.
	modemPDU    = regexp.MustCompile(`(?:^|[\s>'"])((?:[[:xdigit:]]{2} ?){7,}[[:xdigit:]]?)(?i:\^Z|\x1a|→|<ctrl.?z>|['"])?\s*$`)
	modemBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n", `\r\n`, "\n", `\r`, "\n", `\n`, "\n", "<CR><LF>", "\n", "<CR>", "\n", "<LF>", "\n")
)

// parseModem returns the PDUs in a talk with a modem, whatever else was said.
func parseModem(text string) ([][]byte, error) {
	if modemText.MatchString(text) {
		return nil, errors.New("the modem is in text mode; after AT+CMGF=0 it gives PDUs")
	}
	var pdus []string
	wrapped := false // the line before had a PDU, which this one may continue
	for line := range strings.SplitSeq(modemBreaks.Replace(text), "\n") {
		found := modemPDU.FindStringSubmatch(modemLine.ReplaceAllString(line, " "))
		switch rest := strings.Join(strings.Fields(line), ""); {
		case wrapped && isHex(rest):
			pdus[len(pdus)-1] += rest
		case found != nil:
			pdus = append(pdus, strings.ReplaceAll(found[1], " ", ""))
		}
		wrapped = found != nil || wrapped && isHex(strings.TrimSpace(line))
	}
	if len(pdus) == 0 {
		return nil, errors.New("the modem's answer has no PDU; that is the line of hex after +CMGR, +CMGL, +CMT or +CDS")
	}
	var runs [][]byte
	for i, digits := range pdus {
		if len(digits)%2 != 0 {
			return nil, fmt.Errorf("PDU %d has an odd number of digits; an octet takes two", i+1)
		}
		runs = append(runs, mustHex(digits))
	}
	return runs, nil
}

package tcap

import (
	"coresim/stack/ber"
	"coresim/stack/internal/enum"
)

// PDU says what a dialogue portion holds.
type PDU uint8

// The dialogue PDUs of Q.773, 4.2.3.
const (
	NoDialogue       PDU = iota // the message has no dialogue portion
	DialogueRequest             // AARQ
	DialogueResponse            // AARE
	DialogueAbort               // ABRT
	Unidialogue                 // AUDT
	UserDefined                 // a value of the user's own abstract syntax: UserInfo's only element
)

var pduNames = []string{"none", "dialogueRequest", "dialogueResponse", "dialogueAbort", "unidialoguePDU", "userDefined"}

// String returns the PDU's name in the ASN.1.
func (p PDU) String() string { return enum.Name(pduNames, p, "") }

// The abstract syntaxes {itu-t recommendation q 773 as(1) n version1(1)}.
const (
	dialogueSyntax    = "\x00\x11\x86\x05\x01\x01\x01"
	unidialogueSyntax = "\x00\x11\x86\x05\x01\x02\x01"
)

// Version1 is the contents of a protocol-version field that offers version 1, the only one there is.
const Version1 = "\x07\x80"

// Source says who refused or aborted a dialogue.
type Source uint8

// The sources, numbered as in an ABRT.
const (
	ServiceUser Source = iota
	ServiceProvider
)

// String returns the source's name in the ASN.1.
func (s Source) String() string {
	return enum.Name([]string{"dialogue-service-user", "dialogue-service-provider"}, s, "")
}

// Diagnostic is the reason in a dialogue response. What 2 means depends on its Source.
type Diagnostic uint8

// The diagnostics.
const (
	NoDiagnostic            Diagnostic = 0
	NoReasonGiven           Diagnostic = 1
	ContextNotSupported     Diagnostic = 2 // from ServiceUser
	NoCommonDialoguePortion Diagnostic = 2 // from ServiceProvider
)

// Name returns the diagnostic's name in the ASN.1, given its source.
func (d Diagnostic) Name(source Source) string {
	if source == ServiceProvider {
		return enum.Name([]string{"null", "no-reason-given", "no-common-dialogue-portion"}, d, "")
	}
	return enum.Name([]string{"null", "no-reason-given", "application-context-name-not-supported"}, d, "")
}

// DialoguePortion is the part of a message that negotiates the application context.
type DialoguePortion struct {
	PDU PDU
	// Version is the contents of the protocol-version BIT STRING; empty when the field is absent,
	// which means version 1 too.
	Version string
	Context ber.OID // in all but an ABRT

	Rejected   bool       // an AARE's result
	Source     Source     // of an AARE's diagnostic, or of an ABRT
	Diagnostic Diagnostic // of an AARE

	UserInfo []External

	Span, ContextSpan Span
}

func (p *DialoguePortion) offersVersion1() bool {
	return len(p.Version) == 0 || len(p.Version) > 1 && p.Version[1]&0x80 != 0
}

// Encoding is the number of the alternative in which an EXTERNAL holds its value.
type Encoding uint8

// The encodings of X.690, 8.18.
const (
	SingleASN1Type Encoding = iota // a whole element
	OctetAligned                   // the contents of an OCTET STRING
	Arbitrary                      // the contents of a BIT STRING
)

// External is a value of an abstract syntax that TCAP does not know.
type External struct {
	Syntax ber.OID // the direct reference
	// References holds the indirect reference and the data value descriptor as they were sent, tags
	// included. TCAP users have no need of either.
	References []byte
	Encoding   Encoding
	Value      []byte

	ValueSpan Span
}

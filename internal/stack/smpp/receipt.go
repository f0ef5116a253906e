package smpp

import (
	"fmt"
	"time"
)

// Receipt is what became of a message that an ESME has submitted.
type Receipt struct {
	ID                  string
	Source, Destination Address // of that message
	Submitted, Done     time.Time
	State               State
	Error               uint8  // of MAP; 0 for none
	Text                string // as Excerpt gives it
}

// Excerpt returns as much of a text as a receipt quotes.
func Excerpt(text string) string { return fmt.Sprintf("%.20s", text) }

// PDU returns the deliver_sm that carries r, as text (appendix B) and in optional parameters (2.11).
func (r *Receipt) PDU() *PDU {
	const minutes = "0601021504"
	delivered := 0
	if r.State == Delivered {
		delivered = 1
	}
	p := &PDU{
		Command: DeliverSM, Source: r.Destination, Destination: r.Source, Class: TypeReceipt,
		Message: fmt.Appendf(nil, "id:%s sub:001 dlvrd:%03d submit date:%s done date:%s stat:%s err:%03d text:",
			r.ID, delivered, r.Submitted.Format(minutes), r.Done.Format(minutes), stateNames[r.State][1], r.Error),
		Options: []Option{{TagReceiptedMessageID, append([]byte(r.ID), 0)}, IntOption(TagMessageState, uint32(r.State))},
	}
	for _, character := range r.Text {
		data, _ := fromText(string(character))
		if data.Coding != 0 || character == '@' { // its code is zero, which ends the text for many clients
			data.Payload = []byte{'?'}
		}
		p.Message = append(p.Message, data.Payload...)
	}
	if r.Error != 0 {
		p.Options = append(p.Options, NetworkError(r.Error))
	}
	return p
}

// NetworkError returns the parameter that gives an error of MAP (5.3.2.31).
func NetworkError(code uint8) Option {
	const gsm = 3
	return Option{TagNetworkError, []byte{gsm, 0, code}}
}

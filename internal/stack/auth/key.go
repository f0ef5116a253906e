package auth

import (
	"fmt"
	"io"
)

const hidden = "(secret)"

// Key is a secret of 128 bits: K, OP, OPc, CK or IK. No format or encoder shows it; slice it to get
// the octets. Package fmt cannot call methods through an unexported field, so a struct that holds a
// Key in one needs a Format method of its own.
type Key [16]byte

// String does not show the key.
func (Key) String() string { return hidden }

// GoString does not show the key.
func (Key) GoString() string { return hidden }

// Format does not show the key, whatever the verb.
func (Key) Format(f fmt.State, _ rune) { hide(f) }

// MarshalText keeps the key out of JSON, YAML and structured logs.
func (Key) MarshalText() ([]byte, error) { return []byte(hidden), nil }

// Kc is a GSM cipher key. Like a Key, it is never shown.
type Kc [8]byte

// Format does not show the key, whatever the verb.
func (Kc) Format(f fmt.State, _ rune) { hide(f) }

// MarshalText keeps the key out of JSON, YAML and structured logs.
func (Kc) MarshalText() ([]byte, error) { return []byte(hidden), nil }

func hide(w io.Writer) { fmt.Fprint(w, hidden) }

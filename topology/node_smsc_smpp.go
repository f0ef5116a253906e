package topology

import (
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/smpp"
)

// SMPPOptions are the settings of a service centre's SMPP server.
type SMPPOptions struct {
	Listener
	Accounts []*Account
}

// Account is an application, an ESME, that may bind to a service centre.
type Account struct {
	Name     string // its system_id
	Password string
	Numbers  []string // whose messages it gets; one that ends in "*" stands for all that start so
	Window   int      // how many requests may await their responses on one connection
	Rate     int      // how many messages it may submit a second; 0 for any number
	line     int
}

func (a *Account) place() (string, int) { return a.Name, a.line }

// Account returns the account of a name, or nil. o may be nil.
func (o *SMPPOptions) Account(name string) *Account {
	if o != nil {
		if i := slices.IndexFunc(o.Accounts, func(a *Account) bool { return tree.SameName(a.Name, name) }); i >= 0 {
			return o.Accounts[i]
		}
	}
	return nil
}

// AccountOf returns the account whose numbers fit some digits most closely, or nil. o may be nil.
func (o *SMPPOptions) AccountOf(digits string) (found *Account) {
	if o == nil {
		return nil
	}
	longest := -1
	for _, a := range o.Accounts {
		for _, number := range a.Numbers {
			if number == digits {
				return a
			}
			if start, open := strings.CutSuffix(number, "*"); open && len(start) > longest && strings.HasPrefix(digits, start) {
				found, longest = a, len(start)
			}
		}
	}
	return found
}

var smppKeys = append(listenerKeys(func(d *nodeDraft) *Listener { return &d.Centre.SMPP.Listener }),
	input.Required("accounts", "the applications that may bind, by system_id", (*nodeDraft).readAccounts))

var accountKeys = input.Table[*Account]{
	input.Required("password", "what it binds with", func(a *Account, v input.Value) {
		if a.Password = v.Node.Text; !v.Node.IsScalar() || !fitsSMPP(a.Password, smpp.MaxPassword) {
			v.Errorf("SMPP takes a password of up to %d ASCII characters", smpp.MaxPassword)
		}
	}),
	input.Optional("numbers", `the numbers whose messages it gets; "12*" stands for all that start with 12`, func(a *Account, v input.Value) {
		a.Numbers = input.Each(words(v), func(v input.Value) string {
			start, _ := strings.CutSuffix(v.Node.Text, "*")
			if start == v.Node.Text {
				return v.Digits(1, maxDigits)
			}
			return v.With(start).Digits(1, maxDigits) + "*"
		})
	}),
	input.Optional("window", "how many deliver_sm may await their responses on one connection", func(a *Account, v input.Value) {
		a.Window = v.Int(1, 1000)
	}),
	input.Optional("rate", "how many messages it may submit a second, or none", func(a *Account, v input.Value) {
		if !isNone(v) {
			a.Rate = v.Int(1, 1_000_000)
		}
	}),
}

func fitsSMPP(text string, longest int) bool {
	return len(text) <= longest && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' })
}

func (d *nodeDraft) readSMPP(v input.Value) {
	d.Centre.SMPP = &SMPPOptions{Listener: loopbackListener(smpp.Port)}
	smppKeys.Decode(v, d)
}

func (d *nodeDraft) readAccounts(section input.Value) {
	const defaultWindow = 10
	names, owners := map[string]*Account{}, map[string]string{}
	for _, v := range section.Fields() {
		a := &Account{Name: v.Name(), Window: defaultWindow, line: v.Line()}
		d.Centre.SMPP.Accounts = append(d.Centre.SMPP.Accounts, a)
		declare(v.Problems(), names, a)
		switch {
		case !fitsSMPP(a.Name, smpp.MaxSystemID):
			v.Errorf("SMPP takes a system_id of up to %d ASCII characters", smpp.MaxSystemID)
		case d.file.Node(a.Name) != nil:
			v.Errorf("a node has this name too, and a ladder could not tell the two apart")
		case !v.IsMap(): // the usual error would quote what may be a password
			v.Errorf("write {password: TEXT, numbers: [DIGITS]}")
		default:
			accountKeys.Decode(v, a)
		}
		for _, number := range a.Numbers {
			if other, taken := owners[number]; taken && number != "" {
				v.Errorf("%s is a number of %s already", number, other)
			}
			owners[number] = a.Name
		}
	}
}

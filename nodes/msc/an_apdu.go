package msc

import (
	"cmp"
	"fmt"

	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/nodes/internal/bss"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/topology"
)

// apdu wraps a coded message for MAP.
func apdu(octets []byte) gsmmap.AccessNetworkSignalInfo {
	return gsmmap.AccessNetworkSignalInfo{AccessNetworkProtocolID: gsmmap.AccessNetworkProtocolIDTs3G48006, SignalInfo: octets}
}

// pack is apdu for a message that the MSC has made from sound values.
func pack(m bssap.Message) gsmmap.AccessNetworkSignalInfo {
	octets, err := bssap.Encode(m)
	if err != nil {
		panic(err)
	}
	return apdu(octets)
}

// present reports whether there is an AN-APDU. One of an unknown protocol is ignored (TS 29.002, 17.7.8).
func present(info *gsmmap.AccessNetworkSignalInfo) bool {
	return info != nil && (info.AccessNetworkProtocolID == gsmmap.AccessNetworkProtocolIDTs3G48006 ||
		info.AccessNetworkProtocolID == gsmmap.AccessNetworkProtocolIDTs3G25413)
}

// frames returns the coded messages of an AN-APDU, which may be nil. It has one or two (TS 29.002, 7.6.9.1).
// The errors are MAP's, here and below.
func frames(info *gsmmap.AccessNetworkSignalInfo) ([][]byte, error) {
	switch {
	case !present(info):
		return nil, fmt.Errorf("%w: there is no access message", gsmmap.ErrDataMissing)
	case info.AccessNetworkProtocolID != gsmmap.AccessNetworkProtocolIDTs3G48006:
		return nil, fmt.Errorf("%w: the access message is not BSSAP", gsmmap.ErrUnexpectedDataValue)
	}
	// The length follows the discriminator of BSSMAP, which is 0, and comes an octet later after DTAP's 1.
	b := []byte(info.SignalInfo)
	if len(b) > 2 && b[0] <= 1 {
		if end := 2 + int(b[0]) + int(b[1+b[0]]); end < len(b) {
			if _, err := bssap.Decode(b[end:]); err == nil {
				return [][]byte{b[:end], b[end:]}, nil
			}
			return [][]byte{b[:end]}, nil // the rest is stray octets
		}
	}
	return [][]byte{b}, nil
}

// eachFrame has the messages of an AN-APDU taken in turn.
func eachFrame(info *gsmmap.AccessNetworkSignalInfo, take func(frame []byte) error) error {
	list, err := frames(info)
	for _, frame := range list {
		err = cmp.Or(err, take(frame))
	}
	return err
}

// unpack reads the message of an AN-APDU. Of two it takes the first that an MSC may act on, since the other
// is such as MSC Invoke Trace or Queuing Indication.
func unpack(info *gsmmap.AccessNetworkSignalInfo) (m bssap.Message, err error) {
	list, err := frames(info)
	for _, frame := range list {
		if m, err = bssap.Decode(frame); err != nil {
			return nil, fmt.Errorf("%w: %w", gsmmap.ErrUnexpectedDataValue, err)
		}
		if _, passedOver := m.(*bssap.Generic); !passedOver {
			break
		}
	}
	return m, err
}

// unpackRequest is unpack for a Handover Request.
func unpackRequest(info *gsmmap.AccessNetworkSignalInfo) (*bssap.HandoverRequest, error) {
	m, err := unpack(info)
	request, ok := m.(*bssap.HandoverRequest)
	if err == nil && !ok {
		err = fmt.Errorf("%w: %s has come in place of Handover Request", gsmmap.ErrUnexpectedDataValue, bssap.Name(m))
	}
	return request, err
}

// refusal is a Handover Failure. From version 2 on MAP has no error for one, so it stands for that of version 1.
type refusal bssap.Cause

func (r refusal) Error() string {
	return fmt.Sprintf("%v: Handover Failure, %v", r.Unwrap(), bssap.Cause(r))
}

func (r refusal) Unwrap() error {
	switch bssap.Cause(r) {
	case bssap.CauseNoRadioResource:
		return mapv2.ErrNoRadioResourceAvailable
	case bssap.CauseInvalidCell:
		return mapv2.ErrUnknownBaseStation
	case bssap.CauseReversionToOldChannel:
		return ran.ErrReverted
	}
	return gsmmap.ErrSystemFailure
}

func (r refusal) apdu() gsmmap.AccessNetworkSignalInfo {
	return pack(&bssap.HandoverFailure{Cause: bssap.Cause(r)})
}

// commandIn returns the phone's command from the answer to a Handover Request.
func commandIn(answer bssap.Message) (bssap.Layer3, error) {
	switch m := answer.(type) {
	case *bssap.HandoverRequestAcknowledge:
		return m.Command, nil
	case *bssap.HandoverFailure:
		return nil, refusal(m.Cause)
	}
	return nil, fmt.Errorf("%w: %s is no answer to Handover Request", gsmmap.ErrUnexpectedDataValue, bssap.Name(answer))
}

// reserve seizes a channel for a handover into one of the MSC's cells. phone is nil if it comes from its anchor, and
// that is another MSC. The error is a refusal. A BSC takes time to answer.
func (m *msc) reserve(target gsmmap.CGI, request *gsmmap.AccessNetworkSignalInfo, station ran.Station, phone ran.Call) (ran.Traffic, error) {
	cell := m.cells[target]
	wired, isWired := phone.(*bss.Call)
	if cell == nil || phone != nil && isWired != (cell.BSC != nil) {
		return nil, refusal(bssap.CauseInvalidCell)
	}
	if cell.BSC != nil {
		asked, _ := unpackRequest(request) // it has been read before, or made here
		traffic, cause := m.a.Reserve(cell, *asked, station, wired)
		if traffic == nil {
			return nil, refusal(cause)
		}
		return traffic, nil
	}
	traffic, err := m.bss.Seize(cell, station)
	if err != nil {
		return nil, refusal(bssap.CauseNoRadioResource)
	}
	return traffic, nil
}

func acknowledge(traffic ran.Traffic) *bssap.HandoverRequestAcknowledge {
	return &bssap.HandoverRequestAcknowledge{Command: traffic.Command()}
}

// handoverRequest asks for a speech channel. Only a phone behind a BSC has a key, which then travels too.
func handoverRequest(imsi topology.IMSI, from ran.Traffic, to *topology.Cell) gsmmap.AccessNetworkSignalInfo {
	request := &bssap.HandoverRequest{
		Channel: bssap.SpeechChannel(), Classmark: bssap.PlainClassmark(), Serving: positioning.CellID(from.Cell()), Target: positioning.CellID(to),
		Cause: new(bssap.CauseBetterCell),
	}
	if imsi != "" {
		request.IMSI = new(bssap.IMSI(imsi))
	}
	if wired, ok := from.(*bss.Traffic); ok {
		wired.Describe(request)
	}
	return pack(request)
}

// free gives back a channel, which may be nil.
func free(traffic ran.Traffic) {
	if traffic != nil {
		traffic.Free()
	}
}

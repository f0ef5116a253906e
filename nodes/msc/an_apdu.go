package msc

import (
	"fmt"

	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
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

// unpack reads an access message, which may be nil. Its errors are MAP's.
func unpack(info *gsmmap.AccessNetworkSignalInfo) (bssap.Message, error) {
	switch {
	case info == nil:
		return nil, fmt.Errorf("%w: there is no access message", gsmmap.ErrDataMissing)
	case info.AccessNetworkProtocolID != gsmmap.AccessNetworkProtocolIDTs3G48006:
		return nil, fmt.Errorf("%w: the access message is not BSSAP", gsmmap.ErrUnexpectedDataValue)
	}
	m, err := bssap.Decode(info.SignalInfo)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", gsmmap.ErrUnexpectedDataValue, err)
	}
	return m, nil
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

// reserve seizes a channel for a handover into one of the MSC's cells. Its error is a refusal.
func (m *msc) reserve(target gsmmap.CGI, station ran.Station) (ran.Traffic, error) {
	cell := m.cells[target]
	if cell == nil {
		return nil, refusal(bssap.CauseInvalidCell)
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

// handoverRequest asks for a speech channel. No ciphering is modelled, so no key travels.
func handoverRequest(imsi topology.IMSI, from, to *topology.Cell) gsmmap.AccessNetworkSignalInfo {
	return pack(&bssap.HandoverRequest{
		Channel: bssap.SpeechChannel(), Classmark: bssap.PlainClassmark(), Serving: positioning.CellID(from), Target: positioning.CellID(to),
		Cause: new(bssap.CauseBetterCell), IMSI: new(bssap.IMSI(imsi)),
	})
}

// free gives back a channel, which may be nil.
func free(traffic ran.Traffic) {
	if traffic != nil {
		traffic.Free()
	}
}

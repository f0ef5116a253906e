package bssap

// PerformLocationRequest asks for a phone's position (TS 49.031, 9.1; TS 48.008, 3.2.1.71). The
// standards give it no element for the shapes that the client supports.
type PerformLocationRequest struct {
	Type     LocationType
	Cell     *Cell // the serving one; mandatory in BSSAP-LE
	Client   *ClientType
	Priority *Priority
	QoS      *QoS
	APDU     *APDU // commonly a TALayer3
	IMSI     *IMSI
	Other    []Element
}

func (*PerformLocationRequest) name() string { return "Perform Location Request" }

func (m *PerformLocationRequest) layout(p *protocol) layout {
	return layout{typeLocationRequest, &m.Other, []field{
		mandatory(idLocationType, "type", &m.Type),
		optional(idCell, "cell", &m.Cell).mandatoryIf(p.needsCell),
		others(idClassmark3),
		optional(idClientType, "client", &m.Client),
		others(idChosenChannel),
		optional(idLCSPriority, "priority", &m.Priority),
		optional(idQoS, "qos", &m.QoS),
		others(idGPSAssistance),
		optional(idAPDU, "apdu", &m.APDU),
		others(idLCSCapability, idPacketMeasurement, idMeasuredCells),
		optional(p.imsi, "imsi", &m.IMSI),
	}}
}

// PerformLocationResponse has an estimate, or the cause of there being none (TS 49.031, 9.2).
type PerformLocationResponse struct {
	Estimate    *Estimate
	Positioning *Positioning
	Cause       *LCSCause
	Other       []Element
}

func (*PerformLocationResponse) name() string { return "Perform Location Response" }

func (m *PerformLocationResponse) layout(*protocol) layout {
	return layout{typeLocationResponse, &m.Other, []field{
		optional(idEstimate, "estimate", &m.Estimate),
		optional(idPositioning, "positioning", &m.Positioning),
		others(idDecipheringKeys),
		optional(idLCSCause, "cause", &m.Cause),
	}}
}

// PerformLocationAbort withdraws a request (TS 49.031, 9.4).
type PerformLocationAbort struct {
	Cause LCSCause
	Other []Element
}

func (*PerformLocationAbort) name() string { return "Perform Location Abort" }

func (m *PerformLocationAbort) layout(*protocol) layout {
	return layout{typeLocationAbort, &m.Other, []field{mandatory(idLCSCause, "cause", &m.Cause)}}
}

// ConnectionOrientedInformation carries a message between SMLC and BSS (TS 49.031, 9.8).
type ConnectionOrientedInformation struct {
	APDU  APDU
	Other []Element
}

func (*ConnectionOrientedInformation) name() string { return "Connection Oriented Information" }

func (m *ConnectionOrientedInformation) layout(*protocol) layout {
	return layout{typeConnectionInformation, &m.Other, []field{mandatory(idAPDU, "apdu", &m.APDU)}}
}

package dialogue

import (
	"errors"
	"fmt"

	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
)

var shortMessageForms = []translation{
	translate(gsmmap.SendRoutingInfoForSM, inVersion1And2, mapv2.SendRoutingInfoForSM, messageRoutingArg, messageRoutingRes),
	translate(gsmmap.MOForwardSM, inVersion1And2, mapv2.ForwardSM, originatedArg, dropped[gsmmap.MOForwardSMRes]()),
	translate(gsmmap.MTForwardSM, inVersion1And2, mapv2.ForwardSM, terminatedArg, dropped[gsmmap.MTForwardSMRes]()),
	translate(gsmmap.ReportSMDeliveryStatus, inVersion1And2, mapv2.ReportSMDeliveryStatus, deliveryStatusArg, deliveryStatusRes),
	translate(gsmmap.InformServiceCentre, inVersion2, mapv2.InformServiceCentre, informArg, dropped[gsmmap.None]()),
	translate(gsmmap.AlertServiceCentre, inVersion1, mapv2.AlertServiceCentreWithoutResult, alertArg, dropped[gsmmap.None]()),
	translate(gsmmap.ReadyForSM, inVersion2, mapv2.ReadyForSM, readyArg, dropped[gsmmap.ReadyForSMRes]()),
	translate(gsmmap.ReadyForSM, inVersion1, mapv2.NoteSubscriberPresent, presentArg, dropped[gsmmap.ReadyForSMRes]()),
}

var messageRoutingArg = pair[gsmmap.RoutingInfoForSMArg, mapv2.RoutingInfoForSMArg]{
	func(_ *Dialogue, a *gsmmap.RoutingInfoForSMArg) (*mapv2.RoutingInfoForSMArg, error) {
		return &mapv2.RoutingInfoForSMArg{MSISDN: a.MSISDN, SMRPPRI: a.SMRPPRI, ServiceCentreAddress: a.ServiceCentreAddress}, nil
	},
	func(_ *Dialogue, a *mapv2.RoutingInfoForSMArg) (*gsmmap.RoutingInfoForSMArg, error) {
		return &gsmmap.RoutingInfoForSMArg{MSISDN: a.MSISDN, SMRPPRI: a.SMRPPRI, ServiceCentreAddress: a.ServiceCentreAddress}, nil
	},
}

var messageRoutingRes = pair[gsmmap.RoutingInfoForSMRes, mapv2.RoutingInfoForSMRes]{
	func(_ *Dialogue, r *gsmmap.RoutingInfoForSMRes) (*mapv2.RoutingInfoForSMRes, error) {
		at := &r.LocationInfoWithLMSI
		return &mapv2.RoutingInfoForSMRes{IMSI: r.IMSI, LocationInfoWithLMSI: mapv2.LocationInfoWithLMSI{
			LocationInfo: mapv2.LocationInfo{MSCNumber: at.NetworkNodeNumber}, LMSI: at.LMSI,
		}}, nil
	},
	func(_ *Dialogue, r *mapv2.RoutingInfoForSMRes) (*gsmmap.RoutingInfoForSMRes, error) {
		at := &r.LocationInfoWithLMSI
		return &gsmmap.RoutingInfoForSMRes{IMSI: r.IMSI, LocationInfoWithLMSI: gsmmap.LocationInfoWithLMSI{
			NetworkNodeNumber: switchNumber(at.LocationInfo), LMSI: at.LMSI,
		}}, nil
	},
}

func (d *Dialogue) forwardDown(to gsmmap.SMRPDA, from gsmmap.SMRPOA, text gsmmap.SignalInfo, more bool) (*mapv2.ForwardSMArg, error) {
	if d.inPhase1() && (to.NoSMRPDA || from.NoSMRPOA) {
		return nil, errors.New("each message needs both of its addresses")
	}
	return &mapv2.ForwardSMArg{
		SMRPDA: mapv2.SMRPDA{IMSI: to.IMSI, LMSI: to.LMSI, ServiceCentreAddressDA: to.ServiceCentreAddressDA, NoSMRPDA: to.NoSMRPDA},
		SMRPOA: mapv2.SMRPOA(from), SMRPUI: text, MoreMessagesToSend: fromPhase2(d, more),
	}, nil
}

func destinationUp(to *mapv2.SMRPDA) gsmmap.SMRPDA {
	return gsmmap.SMRPDA{IMSI: to.IMSI, LMSI: to.LMSI, ServiceCentreAddressDA: to.ServiceCentreAddressDA, NoSMRPDA: to.NoSMRPDA}
}

func isForCentre(a *mapv2.ForwardSMArg) bool { return !a.SMRPDA.ServiceCentreAddressDA.IsZero() }

var originatedArg = pair[gsmmap.MOForwardSMArg, mapv2.ForwardSMArg]{
	func(d *Dialogue, a *gsmmap.MOForwardSMArg) (*mapv2.ForwardSMArg, error) {
		return d.forwardDown(a.SMRPDA, a.SMRPOA, a.SMRPUI, false)
	},
	func(_ *Dialogue, a *mapv2.ForwardSMArg) (*gsmmap.MOForwardSMArg, error) {
		if !isForCentre(a) {
			return nil, errors.New("a message from a phone must be for a service centre")
		}
		return &gsmmap.MOForwardSMArg{SMRPDA: destinationUp(&a.SMRPDA), SMRPOA: gsmmap.SMRPOA(a.SMRPOA), SMRPUI: a.SMRPUI}, nil
	},
}

var terminatedArg = pair[gsmmap.MTForwardSMArg, mapv2.ForwardSMArg]{
	func(d *Dialogue, a *gsmmap.MTForwardSMArg) (*mapv2.ForwardSMArg, error) {
		return d.forwardDown(a.SMRPDA, a.SMRPOA, a.SMRPUI, a.MoreMessagesToSend)
	},
	func(_ *Dialogue, a *mapv2.ForwardSMArg) (*gsmmap.MTForwardSMArg, error) {
		if isForCentre(a) || !a.SMRPDA.RoamingNumber.IsZero() {
			return nil, errors.New("a message to a phone must be for an IMSI or an LMSI")
		}
		return &gsmmap.MTForwardSMArg{
			SMRPDA: destinationUp(&a.SMRPDA), SMRPOA: gsmmap.SMRPOA(a.SMRPOA), SMRPUI: a.SMRPUI, MoreMessagesToSend: a.MoreMessagesToSend,
		}, nil
	},
}

// deliveryStatusArg has no outcome in version 1, where the operation only says that a message waits.
var deliveryStatusArg = pair[gsmmap.ReportSMDeliveryStatusArg, mapv2.ReportSMDeliveryStatusArg]{
	func(d *Dialogue, a *gsmmap.ReportSMDeliveryStatusArg) (*mapv2.ReportSMDeliveryStatusArg, error) {
		if d.inPhase1() && a.SMDeliveryOutcome == gsmmap.SMDeliveryOutcomeSuccessfulTransfer {
			return nil, errors.New("only a failure can be reported")
		}
		return &mapv2.ReportSMDeliveryStatusArg{
			MSISDN: a.MSISDN, ServiceCentreAddress: a.ServiceCentreAddress, SMDeliveryOutcome: fromPhase2(d, &a.SMDeliveryOutcome),
		}, nil
	},
	func(d *Dialogue, a *mapv2.ReportSMDeliveryStatusArg) (*gsmmap.ReportSMDeliveryStatusArg, error) {
		outcome := gsmmap.SMDeliveryOutcomeAbsentSubscriber
		if a.SMDeliveryOutcome != nil {
			outcome = *a.SMDeliveryOutcome
		} else if !d.inPhase1() {
			return nil, fmt.Errorf("%w: it has no outcome", gsmmap.ErrDataMissing)
		}
		return &gsmmap.ReportSMDeliveryStatusArg{MSISDN: a.MSISDN, ServiceCentreAddress: a.ServiceCentreAddress, SMDeliveryOutcome: outcome}, nil
	},
}

var deliveryStatusRes = pair[gsmmap.ReportSMDeliveryStatusRes, gsmmap.Address]{
	func(d *Dialogue, r *gsmmap.ReportSMDeliveryStatusRes) (*gsmmap.Address, error) {
		return fromPhase2(d, present(r.StoredMSISDN)), nil
	},
	func(_ *Dialogue, stored *gsmmap.Address) (*gsmmap.ReportSMDeliveryStatusRes, error) {
		return &gsmmap.ReportSMDeliveryStatusRes{StoredMSISDN: *stored}, nil
	},
}

// olderFlags are the flags of the message waiting data that version 2 knows, which kept their bits.
const olderFlags = mapv2.MWStatusSCAddressNotIncluded | mapv2.MWStatusMNRFSet | mapv2.MWStatusMCEFSet

var informArg = pair[gsmmap.InformServiceCentreArg, mapv2.InformServiceCentreArg]{
	func(_ *Dialogue, a *gsmmap.InformServiceCentreArg) (*mapv2.InformServiceCentreArg, error) {
		older := &mapv2.InformServiceCentreArg{StoredMSISDN: a.StoredMSISDN}
		if a.MWStatus != nil {
			older.MWStatus = new(mapv2.MWStatus(*a.MWStatus) & olderFlags)
		}
		return older, nil
	},
	func(_ *Dialogue, a *mapv2.InformServiceCentreArg) (*gsmmap.InformServiceCentreArg, error) {
		return &gsmmap.InformServiceCentreArg{StoredMSISDN: a.StoredMSISDN, MWStatus: renumber[gsmmap.MWStatus](a.MWStatus)}, nil
	},
}

var alertArg = pair[gsmmap.AlertServiceCentreArg, mapv2.AlertServiceCentreArg]{
	func(_ *Dialogue, a *gsmmap.AlertServiceCentreArg) (*mapv2.AlertServiceCentreArg, error) {
		return &mapv2.AlertServiceCentreArg{MSISDN: a.MSISDN, ServiceCentreAddress: a.ServiceCentreAddress}, nil
	},
	func(_ *Dialogue, a *mapv2.AlertServiceCentreArg) (*gsmmap.AlertServiceCentreArg, error) {
		return &gsmmap.AlertServiceCentreArg{MSISDN: a.MSISDN, ServiceCentreAddress: a.ServiceCentreAddress}, nil
	},
}

var readyArg = pair[gsmmap.ReadyForSMArg, mapv2.ReadyForSMArg]{
	func(_ *Dialogue, a *gsmmap.ReadyForSMArg) (*mapv2.ReadyForSMArg, error) {
		return &mapv2.ReadyForSMArg{IMSI: a.IMSI, AlertReason: a.AlertReason}, nil
	},
	func(_ *Dialogue, a *mapv2.ReadyForSMArg) (*gsmmap.ReadyForSMArg, error) {
		return &gsmmap.ReadyForSMArg{IMSI: a.IMSI, AlertReason: a.AlertReason}, nil
	},
}

var presentArg = pair[gsmmap.ReadyForSMArg, gsmmap.IMSI]{
	func(_ *Dialogue, a *gsmmap.ReadyForSMArg) (*gsmmap.IMSI, error) { return &a.IMSI, nil },
	func(_ *Dialogue, imsi *gsmmap.IMSI) (*gsmmap.ReadyForSMArg, error) {
		return &gsmmap.ReadyForSMArg{IMSI: *imsi, AlertReason: gsmmap.AlertReasonMSPresent}, nil
	},
}

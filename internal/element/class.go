package element

import (
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// classOf returns the class of an application context (TS 29.002, tables 5.1/1 to 5.1/4). One that the
// tables leave out goes with its nearest kin.
func classOf(id gsmmap.ContextID) topology.Class {
	switch id {
	case gsmmap.HandoverControlContext, gsmmap.GroupCallControlContext:
		return topology.ClassHandover
	case gsmmap.NetworkLocUpContext, gsmmap.GPRSLocationUpdateContext, gsmmap.InfoRetrievalContext, gsmmap.MSPurgingContext,
		gsmmap.LocationCancellationContext, gsmmap.ResetContext, gsmmap.InterVLRInfoRetrievalContext,
		gsmmap.SubscriberDataMngtContext, gsmmap.TracingContext, gsmmap.EquipmentMngtContext,
		gsmmap.AuthenticationFailureReportContext, gsmmap.MMEventReportingContext,
		gsmmap.VCSGLocationUpdateContext, gsmmap.VCSGLocationCancellationContext:
		return topology.ClassMobility
	case gsmmap.ShortMsgGatewayContext, gsmmap.MWDMngtContext, gsmmap.ShortMsgMORelayContext, gsmmap.ShortMsgMTRelayContext,
		gsmmap.ShortMsgAlertContext, gsmmap.ShortMsgMTRelayVGCSContext:
		return topology.ClassSMS
	case gsmmap.LocationInfoRetrievalContext, gsmmap.RoamingNumberEnquiryContext, gsmmap.ReportingContext,
		gsmmap.CallControlTransferContext, gsmmap.ISTAlertingContext, gsmmap.ServiceTerminationContext,
		gsmmap.ResourceManagementContext, gsmmap.GroupCallInfoRetrievalContext:
		return topology.ClassCalls
	case gsmmap.LocationSvcGatewayContext, gsmmap.LocationSvcEnquiryContext,
		gsmmap.AnyTimeInfoEnquiryContext, gsmmap.SubscriberInfoEnquiryContext:
		return topology.ClassLocation
	case gsmmap.NetworkFunctionalSSContext, gsmmap.NetworkUnstructuredSSContext, gsmmap.CallCompletionContext,
		gsmmap.SSInvocationNotificationContext, gsmmap.AnyTimeInfoHandlingContext, gsmmap.SubscriberDataModificationNotificationContext:
		return topology.ClassSupplementary
	case gsmmap.LocationSvcLMUControlContext:
		return topology.ClassLMUControl
	case gsmmap.LocationSvcLMUDataContext:
		return topology.ClassLMUData
	case gsmmap.LocationSvcPositioningContext:
		return topology.ClassPositioning
	case gsmmap.GPRSNotifyContext:
		return topology.ClassPDP
	}
	return topology.ClassEnquiries
}

// Stage is where in its procedure a piece of work comes.
type Stage bool

// The stages. Within a class, what would begin a procedure is shed first: an HLR that has computed
// the vectors for an attach should not waste them by ignoring its updateLocation.
const (
	Opening   Stage = true
	Following Stage = false
)

func stageOf(id gsmmap.ContextID) Stage { return id == gsmmap.InfoRetrievalContext }

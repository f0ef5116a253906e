package gsmmap

// carriage is what each side may invoke in some versions of a context.
type carriage struct {
	first, last          Version
	initiator, responder []OpCode
}

type ops = []OpCode

var (
	subscriberDataAndTracing = ops{OpInsertSubscriberData, OpActivateTraceMode}
	withLocationUpdate       = ops{OpInsertSubscriberData, OpActivateTraceMode, OpForwardCheckSSIndication}
	unstructuredSS           = ops{OpProcessUnstructuredSSRequest, OpUnstructuredSSRequest, OpUnstructuredSSNotify}
)

// carried has the operation packages of TS 29.002, 17.2 as 17.3 assigns them to contexts.
var carried = [...][]carriage{
	NetworkLocUpContext: {
		{1, 1, ops{OpUpdateLocation, OpSendParameters}, withLocationUpdate},
		{2, 3, ops{OpUpdateLocation, OpRestoreData}, withLocationUpdate},
	},
	LocationCancellationContext:  {{1, 3, ops{OpCancelLocation}, nil}},
	RoamingNumberEnquiryContext:  {{1, 3, ops{OpProvideRoamingNumber}, nil}},
	ISTAlertingContext:           {{3, 3, ops{OpISTAlert}, nil}},
	LocationInfoRetrievalContext: {{1, 3, ops{OpSendRoutingInfo}, nil}},
	CallControlTransferContext:   {{3, 4, ops{OpResumeCallHandling}, nil}},
	ReportingContext: {
		{3, 3, ops{OpSetReportingState, OpStatusReport, OpRemoteUserFree}, ops{OpSetReportingState, OpStatusReport}},
	},
	CallCompletionContext:     {{3, 3, ops{OpRegisterCCEntry, OpEraseCCEntry}, nil}},
	ServiceTerminationContext: {{3, 3, ops{OpISTCommand}, nil}},
	ResetContext:              {{1, 3, ops{OpReset}, nil}},
	HandoverControlContext: {
		{
			1, 1, ops{OpPerformHandover, OpForwardAccessSignalling, OpTraceSubscriberActivity},
			ops{OpSendEndSignal, OpProcessAccessSignalling, OpPerformSubsequentHandover, OpNoteInternalHandover},
		},
		{
			2, 3, ops{OpPrepareHandover, OpForwardAccessSignalling},
			ops{OpSendEndSignal, OpProcessAccessSignalling, OpPrepareSubsequentHandover},
		},
	},
	EquipmentMngtContext: {{1, 3, ops{OpCheckIMEI}, nil}},
	InfoRetrievalContext: {
		{1, 1, ops{OpSendParameters}, nil},
		{2, 3, ops{OpSendAuthenticationInfo}, nil},
	},
	InterVLRInfoRetrievalContext: {{2, 3, ops{OpSendIdentification}, nil}},
	SubscriberDataMngtContext:    {{1, 3, ops{OpInsertSubscriberData, OpDeleteSubscriberData}, nil}},
	TracingContext:               {{1, 3, ops{OpActivateTraceMode, OpDeactivateTraceMode}, nil}},
	NetworkFunctionalSSContext: {
		{1, 1, ops{
			OpRegisterSS, OpEraseSS, OpActivateSS, OpDeactivateSS, OpInterrogateSS, OpRegisterPassword,
			OpProcessUnstructuredSSData, OpBeginSubscriberActivity,
		}, ops{OpGetPassword}},
		{2, 2, ops{OpRegisterSS, OpEraseSS, OpActivateSS, OpDeactivateSS, OpInterrogateSS, OpRegisterPassword}, ops{OpGetPassword}},
	},
	NetworkUnstructuredSSContext: {{2, 2, unstructuredSS, unstructuredSS}},
	ShortMsgGatewayContext: {
		{1, 1, ops{OpSendRoutingInfoForSM, OpReportSMDeliveryStatus}, nil},
		{2, 3, ops{OpSendRoutingInfoForSM, OpReportSMDeliveryStatus}, ops{OpInformServiceCentre}},
	},
	ShortMsgMORelayContext: {
		{1, 2, ops{OpForwardSM}, nil},
		{3, 3, ops{OpMOForwardSM}, nil},
	},
	SubscriberDataModificationNotificationContext: {{3, 3, ops{OpNoteSubscriberDataModified}, nil}},
	ShortMsgAlertContext: {
		{1, 1, ops{OpAlertServiceCentreWithoutResult}, nil},
		{2, 2, ops{OpAlertServiceCentre}, nil},
	},
	MWDMngtContext: {
		{1, 1, ops{OpNoteSubscriberPresent}, nil},
		{2, 3, ops{OpReadyForSM}, nil},
	},
	ShortMsgMTRelayContext: {
		{2, 2, ops{OpForwardSM}, nil},
		{3, 3, ops{OpMTForwardSM}, nil},
	},
	IMSIRetrievalContext:         {{2, 2, ops{OpSendIMSI}, nil}},
	MSPurgingContext:             {{2, 3, ops{OpPurgeMS}, nil}},
	SubscriberInfoEnquiryContext: {{3, 3, ops{OpProvideSubscriberInfo}, nil}},
	AnyTimeInfoEnquiryContext:    {{3, 3, ops{OpAnyTimeInterrogation}, nil}},
	GroupCallControlContext: {
		{3, 3, ops{OpPrepareGroupCall, OpForwardGroupCallSignalling}, ops{OpSendGroupCallEndSignal, OpProcessGroupCallSignalling}},
	},
	GPRSLocationUpdateContext:          {{3, 3, ops{OpUpdateGPRSLocation}, subscriberDataAndTracing}},
	GPRSLocationInfoRetrievalContext:   {{3, 4, ops{OpSendRoutingInfoForGPRS}, nil}},
	FailureReportContext:               {{3, 3, ops{OpFailureReport}, nil}},
	GPRSNotifyContext:                  {{3, 3, ops{OpNoteMSPresentForGPRS}, nil}},
	SSInvocationNotificationContext:    {{3, 3, ops{OpSSInvocationNotification}, nil}},
	LocationSvcGatewayContext:          {{3, 3, ops{OpSendRoutingInfoForLCS}, nil}},
	LocationSvcEnquiryContext:          {{3, 3, ops{OpProvideSubscriberLocation, OpSubscriberLocationReport}, ops{OpSubscriberLocationReport}}},
	AuthenticationFailureReportContext: {{3, 3, ops{OpAuthenticationFailureReport}, nil}},
	ShortMsgMTRelayVGCSContext:         {{3, 3, ops{OpMTForwardSMVGCS}, nil}},
	MMEventReportingContext:            {{3, 3, ops{OpNoteMMEvent}, nil}},
	AnyTimeInfoHandlingContext:         {{3, 3, ops{OpAnyTimeSubscriptionInterrogation, OpAnyTimeModification}, nil}},
	ResourceManagementContext:          {{3, 3, ops{OpReleaseResources}, nil}},
	GroupCallInfoRetrievalContext:      {{3, 3, ops{OpSendGroupCallInfo}, nil}},
	VCSGLocationUpdateContext:          {{3, 3, ops{OpUpdateVCSGLocation}, ops{OpInsertSubscriberData}}},
	VCSGLocationCancellationContext:    {{3, 3, ops{OpCancelVCSGLocation}, nil}},

	// Those of the Release 98 draft, whose table of priorities lets either end open the last two.
	LocationSvcPositioningContext: {{4, 4, ops{OpPerformLocation}, ops{OpLCSChannelInformation}}},
	LocationSvcLMUControlContext:  {{4, 4, ops{OpLCSRegistration, OpLCSDeregistration, OpLCSReset}, ops{OpLCSReset}}},
	LocationSvcLMUDataContext:     {{4, 4, ops{OpLCSInformationRequest, OpLCSInformationReport}, ops{OpLCSInformationReport}}},
}

// version1Openers is table 15.1/1 of TS 29.002.
var version1Openers = map[OpCode]ContextID{
	OpUpdateLocation:                  NetworkLocUpContext,
	OpCancelLocation:                  LocationCancellationContext,
	OpProvideRoamingNumber:            RoamingNumberEnquiryContext,
	OpInsertSubscriberData:            SubscriberDataMngtContext,
	OpDeleteSubscriberData:            SubscriberDataMngtContext,
	OpSendParameters:                  InfoRetrievalContext,
	OpBeginSubscriberActivity:         NetworkFunctionalSSContext,
	OpSendRoutingInfo:                 LocationInfoRetrievalContext,
	OpPerformHandover:                 HandoverControlContext,
	OpReset:                           ResetContext,
	OpActivateTraceMode:               TracingContext,
	OpDeactivateTraceMode:             TracingContext,
	OpSendRoutingInfoForSM:            ShortMsgGatewayContext,
	OpReportSMDeliveryStatus:          ShortMsgGatewayContext,
	OpForwardSM:                       ShortMsgMORelayContext,
	OpNoteSubscriberPresent:           MWDMngtContext,
	OpAlertServiceCentreWithoutResult: ShortMsgAlertContext,
	OpCheckIMEI:                       EquipmentMngtContext,
}

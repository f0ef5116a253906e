package gsup

import (
	"errors"
	"strings"

	"coresim/internal/ran"
	"coresim/internal/stack/gsup"
	"coresim/nodes/internal/visited"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
)

// sendAuthInfo fetches vectors, perhaps after a resynchronisation (TS 29.002, 25.5.4).
func (r *request) sendAuthInfo() (gsup.Elements, error) {
	wanted := visited.MaxVectors
	if asked := int(r.Octet(gsup.TagVectorCount)); asked > 0 {
		wanted = min(asked, wanted)
	}
	arg := &gsmmap.SendAuthenticationInfoArg{
		IMSI: gsmmap.IMSI(r.imsi), NumberOfRequestedVectors: gsmmap.NumberOfRequestedVectors(wanted),
		RequestingNodeType: new(gsmmap.RequestingNodeTypeVLR), RequestingPLMNID: gsmmap.PLMN{MCC: r.Node.PLMN.MCC, MNC: r.Node.PLMN.MNC}.Octets(),
	}
	if r.domain == ran.Packet {
		*arg.RequestingNodeType = gsmmap.RequestingNodeTypeSGSN
	}
	switch rand, auts := r.Get(gsup.TagRAND), r.Get(gsup.TagAUTS); {
	case (rand == nil) != (auts == nil):
		return nil, gsup.ConditionalError
	case auts != nil:
		arg.ReSynchronisationInfo = &gsmmap.ReSynchronisationInfo{RAND: rand, AUTS: auts}
	}
	res, err := askHLR(r, gsmmap.InfoRetrievalContext, gsmmap.SendAuthenticationInfo, arg)
	if err != nil {
		return nil, err
	}
	const longestTuple = 128
	vectors := visited.ReadVectors(res.AuthenticationSetList)
	result, room := make(gsup.Elements, 0, len(vectors)*longestTuple), make(gsup.Elements, 0, longestTuple)
	for i := range min(len(vectors), wanted) {
		result = result.With(gsup.TagAuthTuple, appendTuple(room, &vectors[i])...)
	}
	return result, nil
}

// appendTuple gives a quintuplet its triplet too, which a client needs for a GSM challenge.
func appendTuple(e gsup.Elements, v *visited.Vector) gsup.Elements {
	t, xres := v.Expected()
	e = e.With(gsup.TagRAND, t.RAND[:]...).With(gsup.TagSRES, t.SRES[:]...).With(gsup.TagKc, t.Kc[:]...)
	if xres == nil {
		return e
	}
	return e.With(gsup.TagIK, v.IK[:]...).With(gsup.TagCK, v.CK[:]...).With(gsup.TagAUTN, v.AUTN[:]...).With(gsup.TagRES, xres...)
}

// reportAuthFailure tells the HLR of a failed challenge (TS 29.002, 25.5.7). GSUP does not say how it has failed.
func (r *request) reportAuthFailure() (gsup.Elements, error) {
	arg := &gsmmap.AuthenticationFailureReportArg{IMSI: gsmmap.IMSI(r.imsi), FailureCause: gsmmap.FailureCauseWrongUserResponse}
	if arg.VLRNumber, arg.SGSNNumber = r.numbers(); r.Settings.MapVersion >= 3 {
		_, _ = askHLR(r, gsmmap.AuthenticationFailureReportContext, gsmmap.AuthenticationFailureReport, arg) // nothing depends on it
	}
	return nil, dialogue.ErrSilence
}

// checkIMEI asks the EIR about a phone (TS 29.002, 25.6). Without an EIR, every phone is accepted.
func (r *request) checkIMEI() (gsup.Elements, error) {
	const imeiDigits, imeisvDigits = 14, 16
	imei := gsup.NumberIn(r.Get(gsup.TagIMEI))
	switch {
	case len(imei) < imeiDigits || len(imei) > imeisvDigits || strings.ContainsAny(imei, "*#abc"):
		return nil, gsup.InvalidMandatory
	case r.Settings.EIR == nil:
		return gsup.Elements{}.With(gsup.TagIMEIResult, gsup.IMEIAccepted), nil
	case len(imei) < imeisvDigits:
		imei = imei[:imeiDigits] + "0" // the check digit is not sent (TS 29.002, 17.7.8)
	}
	d := r.open(sccp.SSNMSC, r.AddressTo(r.Settings.EIR), gsmmap.EquipmentMngtContext)
	defer d.Close()
	res, err := dialogue.Invoke(d, gsmmap.CheckIMEI, &gsmmap.CheckIMEIArg{IMEI: gsmmap.IMEI(imei), RequestedEquipmentInfo: gsmmap.RequestedEquipmentInfoEquipmentStatus})
	if errors.Is(err, gsmmap.ErrUnknownEquipment) || err == nil && res.EquipmentStatus != nil && *res.EquipmentStatus == gsmmap.EquipmentStatusBlackListed {
		return gsup.Elements{}.With(gsup.TagIMEIResult, gsup.IMEIRefused), nil
	}
	return gsup.Elements{}.With(gsup.TagIMEIResult, gsup.IMEIAccepted), err
}

package dialogue

import (
	"errors"
	"slices"

	"coresim/internal/kernel/event"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/stack/tcap"
)

var subscriberDataForms = []translation{
	translate(gsmmap.InsertSubscriberData, inVersion1And2, mapv2.InsertSubscriberData, insertArg, insertRes),
	translate(gsmmap.DeleteSubscriberData, inVersion1And2, mapv2.DeleteSubscriberData, deleteArg, deleteRes),
	translate(gsmmap.RestoreData, inVersion1, mapv2.SendParameters, restorationRequest, restorationParameters),
}

// olderBarring has the categories of operator determined barring that version 2 knows, which kept their bits.
const olderBarring = mapv2.ODBGeneralDataSSAccessBarred<<1 - 1

func subscriberDataDown(d *Dialogue, a *gsmmap.InsertSubscriberDataArg) *mapv2.SubscriberData {
	data := &mapv2.SubscriberData{
		MSISDN: a.MSISDN, Category: a.Category, SubscriberStatus: a.SubscriberStatus,
		BearerServiceList: where(a.BearerServiceList, isOlderBearerService),
		TeleserviceList:   where(a.TeleserviceList, isOlderTeleservice),
		ProvisionedSS:     each(a.ProvisionedSS, d.provisionDown),
	}
	if d.inPhase1() {
		return data
	}
	data.RoamingRestrictionDueToUnsupportedFeature = a.RoamingRestrictionDueToUnsupportedFeature
	data.RegionalSubscriptionData = mapv2.ZoneCodeList(a.RegionalSubscriptionData)
	if odb := a.ODBData; odb != nil {
		data.ODBData = &mapv2.ODBData{
			ODBGeneralData: mapv2.ODBGeneralData(odb.ODBGeneralData) & olderBarring,
			ODBHPLMNData:   renumber[mapv2.ODBHPLMNData](odb.ODBHPLMNData),
		}
	}
	return data
}

func subscriberDataUp(d *Dialogue, data *mapv2.SubscriberData) *gsmmap.InsertSubscriberDataArg {
	a := &gsmmap.InsertSubscriberDataArg{
		MSISDN: data.MSISDN, Category: data.Category, SubscriberStatus: data.SubscriberStatus,
		BearerServiceList:        gsmmap.BearerServiceList(data.BearerServiceList),
		TeleserviceList:          gsmmap.TeleserviceList(data.TeleserviceList),
		ProvisionedSS:            each(data.ProvisionedSS, d.provisionUp),
		RegionalSubscriptionData: gsmmap.ZoneCodeList(data.RegionalSubscriptionData),

		RoamingRestrictionDueToUnsupportedFeature: data.RoamingRestrictionDueToUnsupportedFeature,
	}
	if odb := data.ODBData; odb != nil {
		a.ODBData = &gsmmap.ODBData{
			ODBGeneralData: gsmmap.ODBGeneralData(odb.ODBGeneralData), ODBHPLMNData: renumber[gsmmap.ODBHPLMNData](odb.ODBHPLMNData),
		}
	}
	return a
}

var insertArg = pair[gsmmap.InsertSubscriberDataArg, mapv2.InsertSubscriberDataArg]{
	func(d *Dialogue, a *gsmmap.InsertSubscriberDataArg) (*mapv2.InsertSubscriberDataArg, error) {
		s := subscriberDataDown(d, a)
		return &mapv2.InsertSubscriberDataArg{
			IMSI: a.IMSI, MSISDN: s.MSISDN, Category: s.Category, SubscriberStatus: s.SubscriberStatus,
			BearerServiceList: s.BearerServiceList, TeleserviceList: s.TeleserviceList, ProvisionedSS: s.ProvisionedSS,
			ODBData: s.ODBData, RegionalSubscriptionData: s.RegionalSubscriptionData,
			RoamingRestrictionDueToUnsupportedFeature: s.RoamingRestrictionDueToUnsupportedFeature,
		}, nil
	},
	func(d *Dialogue, s *mapv2.InsertSubscriberDataArg) (*gsmmap.InsertSubscriberDataArg, error) {
		a := subscriberDataUp(d, &mapv2.SubscriberData{
			MSISDN: s.MSISDN, Category: s.Category, SubscriberStatus: s.SubscriberStatus,
			BearerServiceList: s.BearerServiceList, TeleserviceList: s.TeleserviceList, ProvisionedSS: s.ProvisionedSS,
			ODBData: s.ODBData, RegionalSubscriptionData: s.RegionalSubscriptionData,
			RoamingRestrictionDueToUnsupportedFeature: s.RoamingRestrictionDueToUnsupportedFeature,
		})
		a.IMSI = s.IMSI
		return a, nil
	},
}

var insertRes = pair[gsmmap.InsertSubscriberDataRes, mapv2.InsertSubscriberDataRes]{
	func(d *Dialogue, r *gsmmap.InsertSubscriberDataRes) (*mapv2.InsertSubscriberDataRes, error) {
		older := &mapv2.InsertSubscriberDataRes{
			TeleserviceList: where(r.TeleserviceList, isOlderTeleservice), BearerServiceList: where(r.BearerServiceList, isOlderBearerService),
			SSList:                       where(r.SSList, isOlderService),
			RegionalSubscriptionResponse: renumber[mapv2.RegionalSubscriptionResponse](r.RegionalSubscriptionResponse),
		}
		if r.ODBGeneralData != nil {
			older.ODBGeneralData = new(mapv2.ODBGeneralData(*r.ODBGeneralData) & olderBarring)
		}
		return fromPhase2(d, older), nil
	},
	func(_ *Dialogue, r *mapv2.InsertSubscriberDataRes) (*gsmmap.InsertSubscriberDataRes, error) {
		return &gsmmap.InsertSubscriberDataRes{
			TeleserviceList: gsmmap.TeleserviceList(r.TeleserviceList), BearerServiceList: gsmmap.BearerServiceList(r.BearerServiceList),
			SSList: gsmmap.SSList(r.SSList), ODBGeneralData: renumber[gsmmap.ODBGeneralData](r.ODBGeneralData),
			RegionalSubscriptionResponse: renumber[gsmmap.RegionalSubscriptionResponse](r.RegionalSubscriptionResponse),
		}, nil
	},
}

var deleteArg = pair[gsmmap.DeleteSubscriberDataArg, mapv2.DeleteSubscriberDataArg]{
	func(d *Dialogue, a *gsmmap.DeleteSubscriberDataArg) (*mapv2.DeleteSubscriberDataArg, error) {
		return &mapv2.DeleteSubscriberDataArg{
			IMSI: a.IMSI, BasicServiceList: each(a.BasicServiceList, basicServiceDown), SSList: where(a.SSList, isOlderService),
			RoamingRestrictionDueToUnsupportedFeature: fromPhase2(d, a.RoamingRestrictionDueToUnsupportedFeature),
			RegionalSubscriptionIdentifier:            fromPhase2(d, a.RegionalSubscriptionIdentifier),
		}, nil
	},
	func(_ *Dialogue, a *mapv2.DeleteSubscriberDataArg) (*gsmmap.DeleteSubscriberDataArg, error) {
		return &gsmmap.DeleteSubscriberDataArg{
			IMSI: a.IMSI, BasicServiceList: each(a.BasicServiceList, basicServiceUp), SSList: gsmmap.SSList(a.SSList),
			RoamingRestrictionDueToUnsupportedFeature: a.RoamingRestrictionDueToUnsupportedFeature,
			RegionalSubscriptionIdentifier:            a.RegionalSubscriptionIdentifier,
		}, nil
	},
}

var deleteRes = pair[gsmmap.DeleteSubscriberDataRes, mapv2.DeleteSubscriberDataRes]{
	func(d *Dialogue, r *gsmmap.DeleteSubscriberDataRes) (*mapv2.DeleteSubscriberDataRes, error) {
		return fromPhase2(d, &mapv2.DeleteSubscriberDataRes{
			RegionalSubscriptionResponse: renumber[mapv2.RegionalSubscriptionResponse](r.RegionalSubscriptionResponse),
		}), nil
	},
	func(_ *Dialogue, r *mapv2.DeleteSubscriberDataRes) (*gsmmap.DeleteSubscriberDataRes, error) {
		return &gsmmap.DeleteSubscriberDataRes{
			RegionalSubscriptionResponse: renumber[gsmmap.RegionalSubscriptionResponse](r.RegionalSubscriptionResponse),
		}, nil
	},
}

var restorationRequest = pair[gsmmap.RestoreDataArg, mapv2.SendParametersArg]{
	func(_ *Dialogue, a *gsmmap.RestoreDataArg) (*mapv2.SendParametersArg, error) {
		return parameterRequest(mapv2.SubscriberID{IMSI: a.IMSI}, mapv2.RequestParameterRequestSubscriberData), nil
	},
	func(_ *Dialogue, a *mapv2.SendParametersArg) (*gsmmap.RestoreDataArg, error) {
		if a.SubscriberID.IMSI == "" || !slices.Contains(a.RequestParameterList, mapv2.RequestParameterRequestSubscriberData) {
			return nil, errors.New("it does not ask for the data of an IMSI")
		}
		return &gsmmap.RestoreDataArg{IMSI: a.SubscriberID.IMSI}, nil
	},
}

// restorationParameters turns the data in a result back into the insertions that it stands for. Their
// handlers start before the result is reported.
var restorationParameters = pair[gsmmap.RestoreDataRes, mapv2.SentParameterList]{
	func(*Dialogue, *gsmmap.RestoreDataRes) (*mapv2.SentParameterList, error) { return nil, nil },
	func(d *Dialogue, list *mapv2.SentParameterList) (*gsmmap.RestoreDataRes, error) {
		insert := gsmmap.InsertSubscriberData.Operation
		handler := d.performerOf(insert, true)
		for _, parameter := range *list {
			if parameter.SubscriberData == nil || handler == nil {
				continue
			}
			d.provider.cfg.Scope.Go(func() {
				if _, err := handler.perform(d, insert, subscriberDataUp(d, parameter.SubscriberData)); err != nil {
					d.notef(event.Info, "the subscriber data in the result of sendParameters is not taken: %v", err)
				}
			})
		}
		return &gsmmap.RestoreDataRes{HLRNumber: d.peerNumber()}, nil
	},
}

// asksForVectorsToo reports whether op stands for a sendParameters that wants vectors beside the subscriber data.
func asksForVectorsToo(op *gsmmap.Operation, onTheWire gsmmap.Value) bool {
	if op != gsmmap.RestoreData.Operation {
		return false
	}
	arg, err := typed[mapv2.SendParametersArg](onTheWire)
	return err == nil && slices.Contains(arg.RequestParameterList, mapv2.RequestParameterRequestAuthenticationSet)
}

// withVectors performs such a request as the two operations that it became. The vectors are the first part of its result.
type withVectors struct{ restoreData performer }

func (w withVectors) perform(d *Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
	if err := d.addVectors(arg.(*gsmmap.RestoreDataArg).IMSI); err != nil { //nolint:forcetypeassert // as restorationRequest made it
		return nil, err
	}
	return w.restoreData.perform(d, op, arg)
}

func (d *Dialogue) addVectors(imsi gsmmap.IMSI) error {
	op, j := gsmmap.SendAuthenticationInfo.Operation, d.restoring()
	handler := d.performerOf(op, true)
	if handler == nil {
		return nil
	}
	arg, _ := authenticationArg.up(d, &imsi) // which cannot fail
	res, err := resultOf[gsmmap.SendAuthenticationInfoRes](handler.perform(d, op, arg))
	if err != nil || d.ended {
		return err
	}
	if vectors := parametersDown("", res.AuthenticationSetList); vectors != nil {
		return j.reply(tcap.ReturnResultNotLast, vectors)
	}
	return nil
}

// restoring returns the restoreData that is being performed as a sendParameters, if there is one.
func (d *Dialogue) restoring() *job {
	j := d.jobs
	for j != nil && (j.op != gsmmap.RestoreData.Operation || !d.inPhase1()) {
		j = j.next
	}
	return j
}

// addSubscriberData sends an insertion as a part of the result, which is where version 1 has the data.
func (j *job) addSubscriberData(arg gsmmap.Value) error {
	insertion, err := typed[gsmmap.InsertSubscriberDataArg](arg)
	if err != nil {
		return err
	}
	return j.reply(tcap.ReturnResultNotLast, &mapv2.SentParameterList{{SubscriberData: subscriberDataDown(j.dialogue, insertion)}})
}

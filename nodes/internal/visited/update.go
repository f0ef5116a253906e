package visited

import (
	"errors"

	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// update is one location update, GPRS attach or routing area update (TS 23.012, 4.1.2; TS 23.060, 6.5.3
// and 6.9.1).
type update struct {
	contact
	request ran.UpdateRequest
	r       *Register

	turn       sim.Turn // held to the end, for those who wait to page
	newcomer   bool     // the phone was last accepted by another register, or by none
	introduced bool     // that register has named it, and so knows that it has left
	toldHLR    bool
	cancelled  bool // a cancelLocation or a purgeMS has crossed this update
}

// Update serves a phone that reports where it is.
func (s *Switch) Update(ch ran.Connection, request ran.UpdateRequest) error {
	u := &update{contact: contact{through: s, ch: ch, key: request.Identity.Key}, request: request}
	u.turn.Take(s.Scope)
	defer u.end()
	err := s.control(ch, topology.ClassMobility, false)
	if err == nil {
		err = s.Ask("updateLocationArea", ch.Subscriber, u.run)
	}
	if err != nil {
		return refuse(ran.DomainOf(s.Node), err, func(cause ran.Cause, why error) error { return ch.RejectUpdate(request.Kind, cause, why) })
	}
	var tmsi ran.TMSI
	if u.rec.tmsi != request.Identity.TMSI {
		tmsi = u.rec.tmsi
	}
	if err := ch.AcceptUpdate(request.Kind, tmsi, u.r.period()); err != nil {
		return err
	}
	u.r.heardFrom(u.rec, u.toldHLR)
	return nil
}

// run is the register's part.
func (u *update) run(r *Register) error {
	old, kind := u.request.OldArea, u.request.Kind
	u.r, u.newcomer, u.purpose = r, old == nil || !r.Serves(old), accessType(r.Domain, kind)
	if err := u.identifyAndAuthenticate(); err != nil {
		return err
	}
	rec := u.rec
	firstContact := kind == ran.Attach || u.newcomer || rec.Data == nil
	if firstContact && (u.through.Settings.EIR != nil || r.Options().DeviceDetection) {
		if err := u.checkEquipment(); err != nil {
			return err
		}
	}
	moved := u.newcomer || rec.Switch != u.through || !r.Confirmed(rec)
	rec.Cell, rec.Switch = u.ch.Cell(), u.through
	if news := r.role.HasNews(rec, kind); moved || news || r.hasNewEquipment(rec) {
		how := Registration{OnlyNews: !moved, InformPrevious: moved && u.newcomer && !u.introduced && r.Options().SuperCharger}
		if err := r.updateHLR(rec, how); err != nil {
			return err
		}
		u.toldHLR = true
	}
	if err := r.checkService(rec); err != nil {
		return err
	}
	if kind != ran.Periodic || rec.tmsi != u.request.Identity.TMSI || rec.tmsi == 0 {
		r.allocateTMSI(rec)
	}
	return nil
}

func accessType(domain ran.Domain, kind ran.UpdateKind) gsmmap.AccessType {
	switch {
	case domain == ran.Circuit:
		return gsmmap.AccessTypeLocationUpdating
	case kind == ran.Attach:
		return gsmmap.AccessTypeGPRSAttach
	}
	return gsmmap.AccessTypeRoutingAreaUpdating
}

// identifyAndAuthenticate finds the phone's record, or makes one, and has the phone prove that it is its.
func (u *update) identifyAndAuthenticate() error {
	id, r := u.request.Identity, u.r
	imsi, vectors := id.IMSI, []Vector(nil)
	switch rec := r.RecordByTMSI(id.TMSI); {
	case id.TMSI == 0 || u.request.OldArea == nil:
	case u.newcomer:
		imsi, vectors = r.role.AskPrevious(u.through, id.TMSI, u.request.OldArea)
		u.introduced = imsi != ""
	case rec != nil:
		imsi = rec.IMSI
	}
	if imsi != "" {
		// A TMSI may have led to the wrong subscriber, so a failure is not yet the phone's fault.
		u.adopt(imsi, vectors)
		if err := u.spareHLR(); err != nil {
			return err
		}
		err := r.challengeIfDue(u.contact, u.mustAuthenticate())
		if id.TMSI == 0 || !errors.Is(err, gsmmap.ErrIllegalSubscriber) && !errors.Is(err, gsmmap.ErrUnknownSubscriber) {
			return r.conclude(u.contact, err)
		}
		actual, lost := u.askIMSI()
		if lost != nil || actual == imsi {
			return r.conclude(u.contact, err)
		}
		imsi, u.introduced = actual, false
	} else {
		var err error
		if imsi, err = u.askIMSI(); err != nil {
			return err
		}
	}
	u.adopt(imsi, nil)
	if err := u.spareHLR(); err != nil {
		return err
	}
	return r.authenticate(u.contact, u.mustAuthenticate())
}

func (u *update) mustAuthenticate() bool { return u.newcomer || u.request.Kind == ran.Attach }

func (u *update) askIMSI() (topology.IMSI, error) {
	u.through.tell("provideIMSI", u.ch.Subscriber)
	return u.ch.Identify()
}

// adopt makes a subscriber's record that of the update.
func (u *update) adopt(imsi topology.IMSI, vectors []Vector) {
	u.letGo()
	u.rec = u.r.create(imsi)
	u.rec.updating = u
	if len(vectors) > 0 || u.newcomer {
		u.rec.vectors = sparesOf(vectors) // any that it kept from an earlier visit are stale
	}
}

// letGo leaves the record, which goes if nothing has come of it.
func (u *update) letGo() {
	rec := u.rec
	if rec == nil || rec.updating != u {
		return
	}
	rec.updating = nil
	switch {
	case rec.Data == nil:
		u.r.Remove(rec)
	case u.cancelled:
		rec.unconfirm()
	}
	if !rec.deadline.Running() && u.r.Holds(rec) {
		u.r.supervise(rec)
	}
}

func (u *update) end() {
	u.letGo()
	u.turn.Release()
}

func (u *update) await(scope *sim.Scope) {
	u.turn.Take(scope)
	u.turn.Release()
}

// awaitUpdate blocks while a subscriber's update is under way.
func (r *Register) awaitUpdate(imsi topology.IMSI) {
	if rec := r.Record(imsi); rec != nil && rec.updating != nil {
		rec.updating.await(r.Scope)
	}
}

package positioning

import (
	"errors"
	"fmt"
	"time"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/maptree"
	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
)

// Failure returns a positionMethodFailure.
func Failure(why gsmmap.PositionMethodFailureDiagnostic) error {
	return gsmmap.ErrPositionMethodFailure.With(&gsmmap.PositionMethodFailureParam{PositionMethodFailureDiagnostic: &why})
}

// ErrNotCompleted is the failure of a positioning that broke off.
var ErrNotCompleted = Failure(gsmmap.PositionMethodFailureDiagnosticLocationProcedureNotCompleted)

// Unauthorized returns an unauthorizedLCSClient.
func Unauthorized(why gsmmap.UnauthorizedLCSClientDiagnostic) error {
	return gsmmap.ErrUnauthorizedLCSClient.With(&gsmmap.UnauthorizedLCSClientParam{UnauthorizedLCSClientDiagnostic: &why})
}

// ErrNotSupported says that the serving node lacks what a request needs.
var ErrNotSupported = gsmmap.ErrFacilityNotSupported.With(&gsmmap.FacilityNotSupParam{NeededLCSCapabilityNotSupportedInServingNode: true})

// Diagnostic returns the name of the reason that a MAP error gives, or nothing.
func Diagnostic(err error) (name string) {
	failure, ok := errors.AsType[*gsmmap.Error](err)
	if !ok || failure.Param == nil {
		return ""
	}
	if param, err := maptree.Of(failure.Param); err == nil && param != nil {
		param.Walk(func(n *tree.Node) {
			if name == "" && n.IsScalar() {
				if name = n.Text; name == "true" {
					name = n.Name
				}
			}
		})
	}
	return name
}

const highestPriority = 0

// QualityOf reads MAP's quality of service and priority. Either may be nil.
func QualityOf(qos *gsmmap.LCSQoS, priority *gsmmap.LCSPriority) Quality {
	q := Quality{Urgent: priority != nil && *priority == highestPriority}
	if qos == nil {
		return q
	}
	if qos.HorizontalAccuracy != nil {
		q.Accuracy = new(gad.Uncertainty(*qos.HorizontalAccuracy & 0x7f))
	}
	q.LowDelay = qos.ResponseTime != nil && qos.ResponseTime.ResponseTimeCategory == gsmmap.ResponseTimeCategoryLowdelay
	q.Altitude = qos.VerticalCoordinateRequest
	return q
}

// MAP is the reverse of QualityOf.
func (q Quality) MAP() (*gsmmap.LCSQoS, *gsmmap.LCSPriority) {
	qos := &gsmmap.LCSQoS{VerticalCoordinateRequest: q.Altitude, ResponseTime: &gsmmap.ResponseTime{ResponseTimeCategory: gsmmap.ResponseTimeCategoryDelaytolerant}}
	if q.LowDelay {
		qos.ResponseTime.ResponseTimeCategory = gsmmap.ResponseTimeCategoryLowdelay
	}
	if q.Accuracy != nil {
		qos.HorizontalAccuracy = new(gsmmap.HorizontalAccuracy(*q.Accuracy))
	}
	if q.Urgent {
		return qos, new(gsmmap.LCSPriority(highestPriority))
	}
	return qos, new(gsmmap.LCSPriority(bssap.PriorityNormal))
}

// Fields are an estimate as provideSubscriberLocation and subscriberLocationReport carry it.
type Fields struct {
	Estimate   gsmmap.ExtGeographicalInformation
	Additional gsmmap.AddGeographicalInformation
	Age        *gsmmap.AgeOfLocationInformation
	Methods    gsmmap.PositioningDataInformation
}

// Placeholder fills a mandatory estimate that the receiver is to discard (TS 29.002, 17.7.13).
var Placeholder = gsmmap.ExtGeographicalInformation{0}

// MAP returns the estimate's fields, which are empty if it has no shape that can be coded.
func (e Estimate) MAP() (f Fields) {
	const maxAge, maxMethods = 32767, 9
	if e.Shape == nil {
		return f
	}
	b, err := gad.Encode(e.Shape)
	if err != nil {
		return f
	}
	if f.Estimate = b; !has(UsualShapes, e.Shape.Type()) {
		f.Estimate, f.Additional = Placeholder, b
	}
	f.Age = new(gsmmap.AgeOfLocationInformation(min(e.Age/time.Minute, maxAge)))
	if len(e.Attempts) > 0 {
		f.Methods = []byte{0} // a list by usage (TS 49.031, 10.20)
		for _, a := range e.Attempts[max(0, len(e.Attempts)-maxMethods):] {
			f.Methods = append(f.Methods, byte(a.Method)<<3|byte(a.Usage))
		}
	}
	return f
}

// Read is the reverse of Estimate.MAP. The error is an unexpectedDataValue.
func (f Fields) Read() (e Estimate, err error) {
	b := []byte(f.Estimate)
	if len(f.Additional) > 0 {
		b = f.Additional
	}
	if e.Shape, err = gad.Decode(b); err != nil {
		return Estimate{}, fmt.Errorf("%w: the estimate: %w", gsmmap.ErrUnexpectedDataValue, err)
	}
	if f.Age != nil {
		e.Age = time.Duration(min(max(0, *f.Age), 32767)) * time.Minute
	}
	if len(f.Methods) > 0 && f.Methods[0]&0x0f == 0 {
		for _, octet := range f.Methods[1:] {
			e.Attempts = append(e.Attempts, bssap.Attempt{Method: bssap.Method(octet >> 3), Usage: bssap.Usage(octet & 7)})
		}
	}
	return e, nil
}

// Codeword returns a codeword as MAP carries it.
func Codeword(text string) (*gsmmap.LCSCodeword, error) {
	const maxOctets = 20
	coding, b, err := sms.EncodeUSSD(text)
	if err != nil || len(b) == 0 || len(b) > maxOctets {
		return nil, fmt.Errorf("a codeword takes 1 to %d octets: 22 plain characters, or 10 of any kind", maxOctets)
	}
	return &gsmmap.LCSCodeword{DataCodingScheme: gsmmap.USSDDataCodingScheme(coding), LCSCodewordString: b}, nil
}

// Text returns a name or a codeword that MAP has carried, or nothing if it cannot be read.
func Text(coding gsmmap.USSDDataCodingScheme, b gsmmap.USSDString) string {
	text, _ := sms.DecodeUSSD(sms.USSDCoding(coding), b)
	return text
}

package gad

import "math"

// earthRadius is the mean radius of the WGS 84 ellipsoid in metres. Geometry here is on that sphere,
// whose distances differ from the ellipsoid's by less than 0.6 per cent.
const earthRadius = 6371008.8

const radian = 180 / math.Pi

// vector is a direction from the centre of the earth. Unlike degrees it has no seam at the poles or
// at the 180th meridian.
type vector struct{ x, y, z float64 }

func (a vector) dot(b vector) float64 { return a.x*b.x + a.y*b.y + a.z*b.z }

func (a vector) plus(k float64, b vector) vector {
	return vector{a.x + k*b.x, a.y + k*b.y, a.z + k*b.z}
}

func (a vector) point() Point {
	return Point{math.Atan2(a.z, math.Hypot(a.x, a.y)) * radian, math.Atan2(a.y, a.x) * radian}
}

// frame returns the local directions at p.
func (p Point) frame() (east, north, up vector) {
	sinLat, cosLat := math.Sincos(p.Latitude / radian)
	sinLon, cosLon := math.Sincos(p.Longitude / radian)
	return vector{-sinLon, cosLon, 0},
		vector{-sinLat * cosLon, -sinLat * sinLon, cosLat},
		vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// local returns the direction of q in the frame of p: x is east, y north and z up.
func (p Point) local(q Point) vector {
	east, north, up := p.frame()
	_, _, v := q.frame()
	return vector{v.dot(east), v.dot(north), v.dot(up)}
}

// DistanceTo returns the metres to q along a great circle of the earth's mean sphere.
func (p Point) DistanceTo(q Point) float64 {
	v := p.local(q)
	return earthRadius * math.Atan2(math.Hypot(v.x, v.y), v.z)
}

// BearingTo returns the direction of q, from 0 up to 360 degrees clockwise from north.
func (p Point) BearingTo(q Point) float64 {
	v := p.local(q)
	return turn(math.Atan2(v.x, v.y)*radian, 360)
}

// Moved returns the point that lies so many metres from p on a bearing.
func (p Point) Moved(bearing, metres float64) Point {
	east, north, up := p.frame()
	sinB, cosB := math.Sincos(bearing / radian)
	sinD, cosD := math.Sincos(metres / earthRadius)
	return vector{}.plus(cosD, up).plus(sinD*sinB, east).plus(sinD*cosB, north).point()
}

// Position returns p.
func (p Point) Position() Point { return p }

// Position returns the centre.
func (c Circle) Position() Point { return c.Centre }

// Position returns the centre.
func (e Ellipse) Position() Point { return e.Centre }

// Position returns the point.
func (a Altitude) Position() Point { return a.Centre }

// Position returns the centre.
func (e Ellipsoid) Position() Point { return e.Centre }

// Position returns the centre.
func (e HighAccuracyEllipse) Position() Point { return e.Centre }

// Position returns the centre.
func (e HighAccuracyEllipsoid) Position() Point { return e.Centre }

// Position returns the mean of the corners.
func (p Polygon) Position() Point {
	var sum vector
	for _, corner := range p.Corners {
		_, _, up := corner.frame()
		sum = sum.plus(1, up)
	}
	return sum.point()
}

// Position returns the arc's centre of area. In a wide arc that lies outside the arc itself: for a
// full ring it is the centre.
func (a Arc) Position() Point {
	inner, outer := a.InnerRadius, a.InnerRadius+a.UncertaintyRadius
	if outer == 0 || a.IncludedAngle <= 0 || a.IncludedAngle >= 360 {
		return a.Centre
	}
	half := a.IncludedAngle / 2 / radian
	radius := 2.0 / 3 * (outer*outer + outer*inner + inner*inner) / (outer + inner)
	return a.Centre.Moved(a.OffsetAngle+a.IncludedAngle/2, radius*math.Sin(half)/half)
}

// Contains reports whether q is coded as p is.
func (p Point) Contains(q Point) bool {
	return latitude.code(p.Latitude) == latitude.code(q.Latitude) &&
		longitude.code(p.Longitude) == longitude.code(q.Longitude)
}

// Contains reports whether p is coded as the point is.
func (a Altitude) Contains(p Point) bool { return a.Centre.Contains(p) }

// Contains reports whether p is in the circle.
func (c Circle) Contains(p Point) bool {
	return c.Centre.DistanceTo(p) <= c.Uncertainty
}

// Contains reports whether p is in the ellipse.
func (e Ellipse) Contains(p Point) bool { return e.around(e.Centre, p) }

// Contains reports whether p is in the horizontal ellipse.
func (e Ellipsoid) Contains(p Point) bool { return e.around(e.Centre, p) }

// Contains reports whether p is in the ellipse.
func (e HighAccuracyEllipse) Contains(p Point) bool { return e.around(e.Centre, p) }

// Contains reports whether p is in the horizontal ellipse.
func (e HighAccuracyEllipsoid) Contains(p Point) bool { return e.around(e.Centre, p) }

func (a *Axes) around(centre, p Point) bool {
	// An axis of no length still has the width of rounding errors.
	const thinnest = 1e-6
	distance := centre.DistanceTo(p)
	across, along := math.Sincos((centre.BearingTo(p) - a.Orientation) / radian)
	return math.Hypot(distance*along/max(a.SemiMajor, thinnest), distance*across/max(a.SemiMinor, thinnest)) <= 1
}

// Contains reports whether p is in the arc.
func (a Arc) Contains(p Point) bool {
	distance := a.Centre.DistanceTo(p)
	if distance < a.InnerRadius || distance > a.InnerRadius+a.UncertaintyRadius {
		return false
	}
	return p == a.Centre || turn(a.Centre.BearingTo(p)-a.OffsetAngle, 360) <= a.IncludedAngle
}

// Contains reports whether q is inside the corners, whichever way round they are listed.
func (p Polygon) Contains(q Point) bool {
	if len(p.Corners) < minCorners || p.Position().local(q).z <= 0 {
		return false
	}
	// Seen from inside, the outline goes once round the horizon; from outside it swings back.
	var swept float64
	from := q.local(p.Corners[len(p.Corners)-1])
	for _, corner := range p.Corners {
		to := q.local(corner)
		swept += math.Atan2(from.x*to.y-from.y*to.x, from.x*to.x+from.y*to.y)
		from = to
	}
	return math.Abs(swept) > math.Pi
}

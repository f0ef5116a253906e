package event

// LegNames has the name of every Leg, so that a scenario's slip in one is found before it runs.
var LegNames = []string{}

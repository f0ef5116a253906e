package m3ua

const (
	adviseContext    = "give the link the routing_context that the peer has for it, or set register"
	adviseMode       = "give both ends the same traffic_mode"
	adviseAppearance = "give both ends the same network_appearance"
	adviseRoles      = "check that one end is an ASP and the other a gateway, or that both are IPSPs"
	adviseTaken      = "check that no other ASP or routing key at the peer has this point code"
)

// errorAdvice says what to check about an ERR from the peer.
var errorAdvice = map[ErrorCode]string{
	InvalidRoutingContext:    adviseContext,
	NoConfiguredAS:           adviseContext,
	UnsupportedTrafficMode:   adviseMode,
	InvalidNetworkAppearance: adviseAppearance,
	UnexpectedMessage:        adviseRoles,
	UnsupportedClass:         "if the peer takes no registration, give the link a routing_context in place of register",
	ManagementBlocking:       "unblock this ASP at the peer",
	ASPIDRequired:            "give the link an asp_id",
	InvalidASPID:             "give the link an asp_id that no other ASP of the peer has",
}

// registrationAdvice says what to check about a refused routing key.
var registrationAdvice = map[RegistrationStatus]string{
	RegInvalidAppearance: adviseAppearance,
	RegInvalidMode:       adviseMode,
	RegNotUnique:         adviseTaken,
	RegInvalidDPC:        "check the point code, and that both ends have the same SS7 variant",
	RegDenied:            "check that the point code is not the peer's own, and that the peer allows dynamic registration",
}

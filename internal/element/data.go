package element

import (
	"strings"

	"coresim/stack/gsmmap"
)

// ServiceCode returns the code of the supplementary service that an entry of subscriber data is about.
func ServiceCode(info gsmmap.ExtSSInfo) gsmmap.SSCode {
	switch {
	case info.ForwardingInfo != nil:
		return info.ForwardingInfo.SSCode
	case info.CallBarringInfo != nil:
		return info.CallBarringInfo.SSCode
	case info.SSData != nil:
		return info.SSData.SSCode
	case info.CUGInfo != nil:
		return gsmmap.SSCodeCUG
	}
	return gsmmap.SSCodeEMLPP
}

// APNOctets writes an access point name as labels, each after its length (TS 23.003, 9.1).
func APNOctets(name string) gsmmap.APN {
	var octets gsmmap.APN
	for label := range strings.SplitSeq(name, ".") {
		octets = append(append(octets, byte(len(label))), label...)
	}
	return octets
}

// APNName is the reverse of APNOctets. A label that overruns the end is cut there.
func APNName(octets gsmmap.APN) string {
	var labels []string
	for len(octets) > 0 {
		end := min(1+int(octets[0]), len(octets))
		labels, octets = append(labels, string(octets[1:end])), octets[end:]
	}
	return strings.Join(labels, ".")
}

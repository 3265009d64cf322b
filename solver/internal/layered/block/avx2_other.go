//go:build !amd64 || purego

package block

const hasAVX2 = false

var pushAVX2, liftAVX2, sharedAVX2 = pushPortable, liftPortable, sharedPortable

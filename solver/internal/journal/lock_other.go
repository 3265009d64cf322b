//go:build !unix || solaris || aix

package journal

import "os"

const replacesOpenFiles = false

func tryLock(*os.File) bool { return true }

// Package process ends and measures child processes, on each operating system.
package process

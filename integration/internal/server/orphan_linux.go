package server

import (
	"os/exec"
	"syscall"
)

// dieWithParent keeps the server from outliving a test that crashes.
func dieWithParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}

// Package slurmtest starts a real Slurm for a test. It has one node, listens on 127.0.0.1 alone, and shares no
// file, key, socket or port with any Slurm that the machine may have.
package slurmtest

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"workbench/internal/sharedtest"
)

const configuration = `ClusterName=test
SlurmctldHost=%[2]s(127.0.0.1)
SlurmctldPort=%[3]d
SlurmdPort=%[4]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=%[1]s/munge.socket
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=%[5]d
NodeName=node NodeHostname=%[2]s NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=node Default=YES State=UP
`

// Cluster is a running Slurm with two CPUs.
type Cluster struct {
	t   testing.TB
	dir string
}

// Start starts the daemons in the foreground and points this process's SLURM_CONF at them. They are ended,
// by their ids, when the test ends. It skips the test without Slurm, and for any user but root.
func Start(t testing.TB, maxArraySize int) Cluster {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Skip("only root can start Slurm's node daemon")
	}
	for _, program := range []string{
		"munged", "slurmctld", "slurmd", "sbatch", "squeue", "scancel", "scontrol", "sinfo",
	} {
		sharedtest.Program(t, program)
	}
	dir, err := os.MkdirTemp("", "slurm") //nolint:usetesting // A socket's name must be shorter than a test's folder.
	c := Cluster{t, dir}
	c.check(err)
	t.Cleanup(func() { c.check(os.RemoveAll(dir)) })
	c.configure(maxArraySize)

	c.startDaemon("munged", "--foreground", "--force", "--key-file="+c.path("munge.key"),
		"--socket="+c.path("munge.socket"),
		"--pid-file="+c.path("munge.pid"), "--seed-file="+c.path("munge.seed"), "--log-file="+c.path("munged.log"))
	c.Await("munge's socket", func() bool {
		_, err := os.Stat(c.path("munge.socket"))
		return err == nil
	})
	c.startDaemon("slurmctld", "-D", "-f", c.path("slurm.conf"))
	c.startDaemon("slurmd", "-D", "-f", c.path("slurm.conf"), "-N", "node")
	c.Await("an idle node", func() bool { return c.ask("sinfo", "--noheader", "--format=%T") == "idle" })
	t.Cleanup(func() { // so that no job outlives its daemons
		c.ask("scancel", "--partition=main")
		c.Await("an empty queue", func() bool { return c.ask("squeue", "--noheader") == "" })
	})
	return c
}

func (c Cluster) configure(maxArraySize int) {
	host, err := os.Hostname()
	c.check(err)
	host, _, _ = strings.Cut(host, ".")
	ports := c.freePorts(2)
	text := fmt.Sprintf(configuration, c.dir, host, ports[0], ports[1], maxArraySize)
	c.check(os.WriteFile(c.path("slurm.conf"), []byte(text), 0o600))
	c.check(os.WriteFile(c.path("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	c.check(os.Mkdir(c.path("state"), 0o700))
	c.check(os.Mkdir(c.path("spool"), 0o700))
	for _, variable := range os.Environ() { // Any of these could lead the commands to the machine's own cluster.
		name, _, _ := strings.Cut(variable, "=")
		if strings.HasPrefix(name, "SLURM_") || strings.HasPrefix(name, "SBATCH_") {
			c.t.Setenv(name, "")
			c.check(os.Unsetenv(name))
		}
	}
	c.t.Setenv("SLURM_CONF", c.path("slurm.conf"))
}

func (c Cluster) freePorts(count int) []int {
	ports := make([]int, count)
	for i := range ports {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		c.check(err)
		defer listener.Close()
		ports[i] = listener.Addr().(*net.TCPAddr).Port
	}
	return ports
}

func (c Cluster) startDaemon(program string, args ...string) {
	log, err := os.Create(c.path(program + ".out"))
	c.check(err)
	defer log.Close()
	daemon := exec.Command(program, args...)
	daemon.Dir, daemon.Stdout, daemon.Stderr = c.dir, log, log
	c.check(daemon.Start())
	c.t.Cleanup(func() {
		_ = daemon.Process.Signal(syscall.SIGTERM) // It may have ended already.
		impatient := time.AfterFunc(20*time.Second, func() { _ = daemon.Process.Kill() })
		_ = daemon.Wait()
		impatient.Stop()
		if said, _ := os.ReadFile(log.Name()); c.t.Failed() {
			c.t.Logf("%s said:\n%s", program, said[max(len(said)-3000, 0):])
		}
	})
}

// Run runs one of Slurm's commands, which must succeed, and returns what it printed.
func (c Cluster) Run(program string, args ...string) string {
	c.t.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		c.t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return strings.TrimSpace(string(out))
}

// ask is Run for a command that may fail, as one does while the daemons start.
func (c Cluster) ask(program string, args ...string) string {
	out, _ := exec.Command(program, args...).CombinedOutput()
	return strings.TrimSpace(string(out))
}

// Await waits until a condition holds, and fails the test if it never does.
func (c Cluster) Await(what string, holds func() bool) {
	c.t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("waited in vain for %s", what)
		}
	}
}

func (c Cluster) path(name string) string { return filepath.Join(c.dir, name) }

func (c Cluster) check(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

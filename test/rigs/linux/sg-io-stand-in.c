/*
 * sg-io-stand-in SOCKET PROGRAM [ARGUMENT...]
 *
 * Runs a program with every SG_IO, MegaRAID and CISS ioctl, its own and its children's, caught by a seccomp filter and
 * answered by the server on SOCKET. The program makes the real system call with the real header; none of them reaches a
 * real device.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/cciss_ioctl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <scsi/sg.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../wire.h"

#define DRIVER_SENSE 0x08

/* The kernel does not export its own declaration. A frame is opaque to the driver, and so it is here. */
struct megaraid_packet {
  uint16_t host, padding;
  uint32_t sgl_off, sge_count, sense_off, sense_len;
  uint8_t frame[128];
  struct iovec segments[16];
} __attribute__((packed));
#define MEGARAID_FIRMWARE _IOWR('M', 1, struct megaraid_packet)
#define FRAME_STATUS 2

static const char *socket_path;
static int listener;

static pthread_mutex_t idle_lock = PTHREAD_MUTEX_INITIALIZER;
static int idle[1024], idle_count;

static void die(const char *what) {
  perror(what);
  _exit(125);
}

static int take_connection(void) {
  pthread_mutex_lock(&idle_lock);
  int connection = idle_count > 0 ? idle[--idle_count] : -1;
  pthread_mutex_unlock(&idle_lock);
  if (connection >= 0) return connection;

  struct sockaddr_un address = {.sun_family = AF_UNIX};
  strncpy(address.sun_path, socket_path, sizeof address.sun_path - 1);
  connection = socket(AF_UNIX, SOCK_STREAM, 0);
  if (connect(connection, (struct sockaddr *)&address, sizeof address) < 0) die("connect");
  return connection;
}

static void return_connection(int connection) {
  pthread_mutex_lock(&idle_lock);
  idle[idle_count++] = connection;
  pthread_mutex_unlock(&idle_lock);
}

static int copy(ssize_t (*call)(pid_t, const struct iovec *, unsigned long, const struct iovec *, unsigned long, unsigned long),
                pid_t pid, void *ours, void *theirs, size_t length) {
  struct iovec local = {ours, length}, remote = {theirs, length};
  return length == 0 || call(pid, &local, 1, &remote, 1, 0) == (ssize_t)length;
}

static int receive(int connection, void *buffer, size_t length) {
  return length == 0 || recv(connection, buffer, length, MSG_WAITALL) == (ssize_t)length;
}

static void describe_descriptor(pid_t pid, int descriptor, struct wire_request *request) {
  char path[64], info[128] = "";
  snprintf(path, sizeof path, "/proc/%d/fd/%d", pid, descriptor);
  if (readlink(path, request->device, sizeof request->device - 1) < 0) return;
  snprintf(path, sizeof path, "/proc/%d/fdinfo/%d", pid, descriptor);
  int file = open(path, O_RDONLY);
  if (read(file, info, sizeof info - 1) > 0) sscanf(info, "pos: %*d flags: %o", &request->flags);
  close(file);
}

/* Each function from here on returns the errno of the ioctl, or 0. */

/* `data` holds what is sent, and is overwritten from its start by what comes back. */
static int ask_server(struct wire_request *request, struct wire_reply *reply, void *data) {
  struct iovec parts[] = {{request, sizeof *request}, {data, request->direction == WIRE_OUT ? request->length : 0}};
  int connection = take_connection();
  if (writev(connection, parts, 2) < 0 || !receive(connection, reply, sizeof *reply) || !receive(connection, data, reply->length)) return ENODEV;
  return_connection(connection);
  return reply->error;
}

static int sg_io(pid_t pid, int descriptor, void *their_header) {
  sg_io_hdr_t header;
  if (!copy(process_vm_readv, pid, &header, their_header, sizeof header)) return EFAULT;
  if (header.interface_id != 'S' || header.cmd_len > 16 || header.iovec_count != 0) return EINVAL;

  int out = header.dxfer_direction == SG_DXFER_TO_DEV, in = header.dxfer_direction == SG_DXFER_FROM_DEV;
  struct wire_request request = {.kind = WIRE_SCSI,
                                 .direction = out ? WIRE_OUT : in ? WIRE_IN : WIRE_NONE,
                                 .command_length = header.cmd_len,
                                 .length = header.dxfer_len,
                                 .timeout_ms = header.timeout};
  describe_descriptor(pid, descriptor, &request);
  char *data = malloc(header.dxfer_len + 1);
  int error = EFAULT;
  if (!copy(process_vm_readv, pid, request.command, header.cmdp, header.cmd_len)) goto done;
  if (out && !copy(process_vm_readv, pid, data, header.dxferp, header.dxfer_len)) goto done;

  struct wire_reply reply;
  if ((error = ask_server(&request, &reply, data))) goto done;

  header.status = reply.status;
  header.masked_status = reply.status >> 1;
  header.host_status = reply.host_status;
  header.sb_len_wr = reply.sense_length < header.mx_sb_len ? reply.sense_length : header.mx_sb_len;
  header.driver_status = header.sb_len_wr ? DRIVER_SENSE : 0;
  header.resid = in && !reply.claims_all ? header.dxfer_len - reply.length : 0;
  header.info = header.status || header.host_status ? SG_INFO_CHECK : SG_INFO_OK;
  if (!copy(process_vm_writev, pid, data, header.dxferp, reply.length) || !copy(process_vm_writev, pid, reply.sense, header.sbp, header.sb_len_wr) ||
      !copy(process_vm_writev, pid, &header, their_header, sizeof header))
    error = EFAULT;
done:
  free(data);
  return error;
}

/* The two questions that QEMU's scsi-generic asks before it trusts a node. */
static int sg_describe(pid_t pid, int descriptor, unsigned call, void *theirs) {
  struct wire_request request = {.kind = WIRE_DESCRIBE};
  struct wire_reply reply;
  describe_descriptor(pid, descriptor, &request);
  int error = ask_server(&request, &reply, NULL), version = 30536;
  if (error) return error;
  struct sg_scsi_id id = {.scsi_type = reply.status};
  int copied = call == SG_GET_SCSI_ID ? copy(process_vm_writev, pid, &id, theirs, sizeof id) : copy(process_vm_writev, pid, &version, theirs, sizeof version);
  return copied ? 0 : EFAULT;
}

/* As megaraid_sas does it: of the packet only the frame's status changes, and sense is copied whole or not at all. */
static int megaraid(pid_t pid, int descriptor, char *their_packet) {
  struct megaraid_packet packet;
  if (!copy(process_vm_readv, pid, &packet, their_packet, sizeof packet)) return EFAULT;
  if (packet.sge_count > 1 || packet.sense_len > 96 || packet.sense_off > sizeof packet.frame - sizeof(void *)) return EINVAL;
  size_t length = packet.sge_count ? packet.segments[0].iov_len : 0, head = offsetof(struct megaraid_packet, segments);
  struct wire_request request = {.kind = WIRE_MEGARAID, .direction = WIRE_OUT, .length = head + length};
  describe_descriptor(pid, descriptor, &request);
  char *data = malloc(request.length), sense[96] = {0};
  memcpy(data, &packet, head);

  struct wire_reply reply;
  int error = copy(process_vm_readv, pid, data + head, packet.segments[0].iov_base, length) ? ask_server(&request, &reply, data) : EFAULT;
  if (!error) {
    void *their_sense;
    memcpy(&their_sense, packet.frame + packet.sense_off, sizeof their_sense);
    memcpy(sense, reply.sense, reply.sense_length);
    if (!copy(process_vm_writev, pid, data, packet.segments[0].iov_base, reply.length) || !copy(process_vm_writev, pid, sense, their_sense, packet.sense_len) ||
        !copy(process_vm_writev, pid, &reply.host_status, their_packet + offsetof(struct megaraid_packet, frame) + FRAME_STATUS, 1))
      error = EFAULT;
  }
  free(data);
  return error;
}

/* As hpsa does it: the ioctl succeeds whatever became of the command, and data that was not written reads as zeros. */
static int ciss(pid_t pid, int descriptor, void *their_command) {
  IOCTL_Command_struct command;
  if (!copy(process_vm_readv, pid, &command, their_command, sizeof command)) return EFAULT;
  int direction = command.Request.Type.Direction;
  if ((command.buf_size == 0 && direction != XFER_NONE) || command.Request.Type.Type != TYPE_CMD || command.Request.CDBLen > 16) return EINVAL;
  size_t head = sizeof command.LUN_info;
  struct wire_request request = {.kind = WIRE_CISS, .direction = WIRE_OUT, .command_length = command.Request.CDBLen, .length = head + command.buf_size,
                                 .timeout_ms = 1000 * command.Request.Timeout};
  describe_descriptor(pid, descriptor, &request);
  memcpy(request.command, command.Request.CDB, sizeof request.command);
  char *data = calloc(1, request.length);
  memcpy(data, &command.LUN_info, head);

  struct wire_reply reply;
  int error = direction != XFER_WRITE || copy(process_vm_readv, pid, data + head, command.buf, command.buf_size) ? ask_server(&request, &reply, data) : EFAULT;
  if (!error) {
    memset(data + reply.length, 0, command.buf_size - reply.length);
    command.error_info = (ErrorInfo_struct){.ScsiStatus = reply.status, .SenseLen = reply.sense_length, .CommandStatus = reply.host_status};
    if (reply.host_status == CMD_DATA_UNDERRUN && !reply.claims_all) command.error_info.ResidualCnt = command.buf_size - reply.length;
    memcpy(command.error_info.SenseInfo, reply.sense, reply.sense_length);
    if (!copy(process_vm_writev, pid, data, command.buf, direction == XFER_READ ? command.buf_size : 0) ||
        !copy(process_vm_writev, pid, &command, their_command, sizeof command))
      error = EFAULT;
  }
  free(data);
  return error;
}

static int carry_out(pid_t pid, int descriptor, unsigned call, void *argument) {
  switch (call) {
    case SG_IO: return sg_io(pid, descriptor, argument);
    case MEGARAID_FIRMWARE: return megaraid(pid, descriptor, argument);
    case CCISS_PASSTHRU: return ciss(pid, descriptor, argument);
    default: return sg_describe(pid, descriptor, call, argument);
  }
}

static void *answer(void *argument) {
  struct seccomp_notif *call = argument;
  struct seccomp_notif_resp response = {.id = call->id, .error = -carry_out(call->pid, call->data.args[0], call->data.args[1], (void *)call->data.args[2])};
  ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
  free(call);
  return NULL;
}

/* A thread for each call, so that one drive that hangs holds up no other. */
static void *dispatch(void *unused) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, 1 << 16);
  for (pthread_t thread;;) {
    struct seccomp_notif *call = calloc(1, sizeof *call);
    if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, call) < 0) free(call);
    else if (pthread_create(&thread, &attributes, answer, call) != 0) die("pthread_create");
  }
  return unused;
}

int main(int argc, char **argv) {
  if (argc < 3) return fputs("usage: sg-io-stand-in SOCKET PROGRAM [ARGUMENT...]\n", stderr), 125;
  socket_path = argv[1];

  /* This process is filtered too, which does no harm: it makes none of these calls. */
  struct sock_filter rules[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 7),
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1])),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SG_GET_VERSION_NUM, 4, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SG_GET_SCSI_ID, 3, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, MEGARAID_FIRMWARE, 2, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, CCISS_PASSTHRU, 1, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SG_IO, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  };
  struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) < 0) die("prctl");
  /* Like a real SG_IO on a disk, the wait is not ended by an ordinary signal. */
  listener = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV, &filter);
  if (listener < 0) die("seccomp");

  pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], argv + 2);
    die(argv[2]);
  }
  signal(SIGPIPE, SIG_IGN);
  pthread_t dispatcher;
  pthread_create(&dispatcher, NULL, dispatch, NULL);
  int status;
  waitpid(child, &status, 0);
  _exit(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

/* Calls program.sml, which it has under two names, in the circumstances of real hosts. Says what is wrong. */
#include <fcntl.h>
#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#define REQUIRE(truth) ((truth) ? 0 : printf("%s: not %s\n", __func__, #truth))

int program(int, char **), twin(int, char **);

static int call(int (*entry)(int, char **), char *what) { return entry(2, (char *[]){"host", what, NULL}); }

static volatile sig_atomic_t last_signal;
static void note(int signal) { last_signal = signal; }

static struct sigaction action_of(int signal) {
  struct sigaction action;
  sigaction(signal, NULL, &action);
  return action;
}

static void blocked_signals(void) {
  sigset_t mask, before;
  sigfillset(&mask);
  pthread_sigmask(SIG_BLOCK, &mask, &before);
  REQUIRE(call(program, "overflow") == 3);
  sigpending(&mask);
  REQUIRE(!sigismember(&mask, SIGPIPE));
  pthread_sigmask(SIG_SETMASK, &before, &mask);
  REQUIRE(sigismember(&mask, SIGSEGV));
}

static void own_fault_handler(void) {
  signal(SIGSEGV, note);
  REQUIRE(call(program, "overflow") == 3);
  REQUIRE(signal(SIGSEGV, SIG_DFL) == note);
}

static void frequent_timer(void) {
  signal(SIGALRM, note);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
  for (int turn = 0; turn < 3; turn++) REQUIRE(call(program, "overflow slowly") == 3);
  REQUIRE(call(program, "poll") == 0);
  setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
  REQUIRE(last_signal == SIGALRM);
  REQUIRE(!(action_of(SIGALRM).sa_flags & SA_ONSTACK));
}

static void rounding_mode(void) {
  fesetround(FE_UPWARD);
  REQUIRE(call(program, "round") == 0);
  REQUIRE(fegetround() == FE_UPWARD);
  fesetround(FE_TONEAREST);
}

static void standard_output(void) {
  REQUIRE(call(program, "close") == 0);
  int kept = dup(1);
  REQUIRE(kept >= 0);
  close(1);
  call(program, "write a file");
  dup2(kept, 1);
  struct stat data;
  REQUIRE(stat("data", &data) == 0 && data.st_size == sizeof "for the file" - 1);
}

static void *run_first(void *unused) {
  call(twin, "first");
  close(creat("first-ended", 0600));
  return unused;
}

static void closed_pipe_with_two_threads(void) {
  signal(SIGPIPE, note);
  pthread_t thread;
  pthread_create(&thread, NULL, run_first, NULL);
  while (access("first-began", F_OK)) usleep(5000);
  REQUIRE(call(program, "second") == 0);
  pthread_join(thread, NULL);
  REQUIRE(call(program, "overflow") == 3);
  REQUIRE(last_signal != SIGPIPE);
  REQUIRE(action_of(SIGPIPE).sa_handler == note);
}

int main(void) {
  /* Each report of an overflow then meets a closed pipe. */
  int ends[2];
  REQUIRE(pipe(ends) == 0 && close(ends[0]) == 0 && dup2(ends[1], 2) == 2);
  blocked_signals();
  own_fault_handler();
  frequent_timer();
  rounding_mode();
  standard_output();
  closed_pipe_with_two_threads();
  puts("done");
}

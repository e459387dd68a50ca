/* A C program that calls a Standard ML one.
 *
 *   tertium build --emit obj --entry greet greet.sml
 *   tertium build --emit runtime
 *   cc host.c greet.o libtertium.a -lm -o host
 */
#include <stdio.h>

/* Runs the program from its start, and gives its exit status. */
int greet(int argc, char **argv);

int main(void) {
    char *first[] = {"greet", "Ada", "Robin"};
    char *second[] = {"greet", "Haskell"};
    int statuses[2];
    statuses[0] = greet(3, first);
    statuses[1] = greet(2, second);
    printf("statuses %d and %d\n", statuses[0], statuses[1]);
    return 0;
}

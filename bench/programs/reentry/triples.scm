(import (chezscheme))

(define-record-type choice (fields value total retry))

(define (between low high total fail)
  (if (fx> low high)
      (fail total)
      (let ([outcome (call/cc (lambda (retry) (make-choice low total retry)))])
        (if (fixnum? outcome) (between (fx+ low 1) high outcome fail) outcome))))

(define (search limit done)
  (let* ([first (between 1 limit 0 done)]
         [a (choice-value first)]
         [second (between a limit (choice-total first) (choice-retry first))]
         [b (choice-value second)]
         [third (between b limit (choice-total second) (choice-retry second))]
         [c (choice-value third)]
         [total (choice-total third)])
    ((choice-retry third) (if (fx= (fx+ (fx* a a) (fx* b b)) (fx* c c)) (fx+ total c) total))))

(printf "~a\n" (call/cc (lambda (done) (search 380 done))))

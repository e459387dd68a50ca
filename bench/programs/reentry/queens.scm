(import (chezscheme))

(define size 12)
(define-record-type choice (fields column count retry))

(define (choose column count fail)
  (if (fx> column size)
      (fail count)
      (let ([outcome (call/cc (lambda (retry) (make-choice column count retry)))])
        (if (fixnum? outcome) (choose (fx+ column 1) outcome fail) outcome))))

(define (safe? column distance placed)
  (or (null? placed)
      (let ([other (car placed)])
        (and (not (fx= other column))
             (not (fx= (fx- other column) distance))
             (not (fx= (fx- column other) distance))
             (safe? column (fx+ distance 1) (cdr placed))))))

(define (place row placed count fail)
  (if (fx> row size)
      (fail (fx+ count 1))
      (let ([chosen (choose 1 count fail)])
        (if (safe? (choice-column chosen) 1 placed)
            (place (fx+ row 1) (cons (choice-column chosen) placed) (choice-count chosen) (choice-retry chosen))
            ((choice-retry chosen) (choice-count chosen))))))

(printf "~a\n" (call/cc (lambda (done) (place 1 '() 0 done))))

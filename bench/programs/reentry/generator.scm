(import (chezscheme))

;; A tree is a fixnum or a pair of trees. A step is #f, or a leaf and the continuation that resumes the walk.
(define (build depth n)
  (if (fx= depth 0) n (cons (build (fx- depth 1) (fx* 2 n)) (build (fx- depth 1) (fx+ (fx* 2 n) 1)))))

(define (walk t consumer)
  (if (pair? t)
      (walk (cdr t) (walk (car t) consumer))
      (call/cc (lambda (resume) (consumer (cons t resume))))))

(define (drain step total)
  (if step (drain (call/cc (lambda (consumer) ((cdr step) consumer))) (fx+ total (car step))) total))

(define (start t) (call/cc (lambda (consumer) ((walk t consumer) #f))))
(define tree (build 14 0))
(define (repeat n total) (if (fx= n 0) total (repeat (fx- n 1) (drain (start tree) total))))
(printf "~a\n" (repeat 400 0))

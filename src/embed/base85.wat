;; Turns base 85 into bytes, in place. As JavaScript this loop would take 15 ms of the opening, before the browser had
;; optimised it. The memory starts with a table of each character's value.
(module
  (import "packed" "memory" (memory 0))
  (func (export "decode") (param $read i32) (param $end i32)
    (local $write i32)
    (local $word i32)
    (local $word_end i32)
    (local.set $write (local.get $read))
    (loop $words
      (local.set $word (i32.const 0))
      (local.set $word_end (i32.add (local.get $read) (i32.const 5)))
      (loop $digits
        ;; word = 85 × word + table[text[read]]
        (local.set $word
          (i32.add (i32.mul (local.get $word) (i32.const 85)) (i32.load8_u (i32.load8_u (local.get $read)))))
        (local.set $read (i32.add (local.get $read) (i32.const 1)))
        (br_if $digits (i32.lt_u (local.get $read) (local.get $word_end))))
      (i32.store (local.get $write) (local.get $word))
      (local.set $write (i32.add (local.get $write) (i32.const 4)))
      (br_if $words (i32.lt_u (local.get $read) (local.get $end))))))

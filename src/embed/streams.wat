;; Merges the streams of scripts/streams.mjs into a module's code, in place. The memory holds:
;;
;;     0  Where each of the eight streams starts, as a 32-bit address. The first has the instructions' heads.
;;    32  Where the last stream ends.
;;    36  Two bytes for each opcode: its head's length, and where above its number's stream is found, or 0 if it has no number.
;;   548  The module.
(module
  (import "packed" "memory" (memory 0))
  ;; As much memory must be free from $spare on as is used before it. Gives the address of the module.
  (func (export "merge") (param $spare i32) (result i32)
    (local $code i32)
    (local $code_bytes i32)
    (local $head i32)
    (local $write i32)
    (local $write_end i32)
    (local $shape i32)
    (local $length i32)
    (local $stream i32)
    (local $read i32)
    (local $byte i32)
    (local.set $code (i32.load (i32.const 0)))
    (local.set $code_bytes (i32.sub (i32.load (i32.const 32)) (local.get $code)))
    (local.set $head (local.get $code))
    (local.set $write (local.get $spare))
    (local.set $write_end (i32.add (local.get $spare) (local.get $code_bytes)))
    (loop $instructions
      (local.set $shape (i32.shl (i32.load8_u (local.get $head)) (i32.const 1)))
      (local.set $length (i32.load8_u offset=36 (local.get $shape)))
      (local.set $stream (i32.load8_u offset=37 (local.get $shape)))

      ;; To copy 16 bytes is quicker than to count them. What follows overwrites the excess.
      (i64.store (local.get $write) (i64.load (local.get $head)))
      (i64.store offset=8 (local.get $write) (i64.load offset=8 (local.get $head)))
      (local.set $head (i32.add (local.get $head) (local.get $length)))
      (local.set $write (i32.add (local.get $write) (local.get $length)))

      (if (local.get $stream)
        (then
          (local.set $read (i32.load (local.get $stream)))
          (loop $number
            (local.set $byte (i32.load8_u (local.get $read)))
            (i32.store8 (local.get $write) (local.get $byte))
            (local.set $read (i32.add (local.get $read) (i32.const 1)))
            (local.set $write (i32.add (local.get $write) (i32.const 1)))
            (br_if $number (i32.ge_u (local.get $byte) (i32.const 0x80))))
          (i32.store (local.get $stream) (local.get $read))))
      (br_if $instructions (i32.lt_u (local.get $write) (local.get $write_end))))
    (memory.copy (local.get $code) (local.get $spare) (local.get $code_bytes))
    (i32.const 548)))

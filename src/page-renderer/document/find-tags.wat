;; Finds a "<" that may start one of a few tag names, 16 characters at a time.
;; After a change, run `node scripts/compile-wat.js`.
(module
  ;; Three tables of 16 bytes, one for each of a name's first three letters, and from byte 48 on the text.
  ;; A table is read by a character's low four bits, which are the same in upper and lower case. Each bit of an
  ;; entry stands for some of the names, so a bit that all three entries have is a match.
  (memory (export "memory") 2)

  (func (export "next") (param $at i32) (param $end i32) (result i32)
    (local $found i32)
    (local $first v128) (local $second v128) (local $third v128) (local $low v128) (local $open v128)
    (local.set $first (v128.load (i32.const 0)))
    (local.set $second (v128.load (i32.const 16)))
    (local.set $third (v128.load (i32.const 32)))
    (local.set $low (i8x16.splat (i32.const 15)))
    (local.set $open (i8x16.splat (i32.const 60)))
    (loop $sixteen
      (local.set $found
        (i8x16.bitmask
          (v128.andnot
            (i8x16.eq (v128.load (local.get $at)) (local.get $open))
            (i8x16.eq
              (v128.const i64x2 0 0)
              (v128.and
                (i8x16.swizzle (local.get $first) (v128.and (v128.load offset=1 (local.get $at)) (local.get $low)))
                (v128.and
                  (i8x16.swizzle (local.get $second) (v128.and (v128.load offset=2 (local.get $at)) (local.get $low)))
                  (i8x16.swizzle (local.get $third) (v128.and (v128.load offset=3 (local.get $at)) (local.get $low)))))))))
      (if (local.get $found) (then (return (i32.add (local.get $at) (i32.ctz (local.get $found))))))
      (br_if $sixteen (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (local.get $end)))

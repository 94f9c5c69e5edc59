(** * The ith letter is the first of what is left after i others *)

From Coq Require Import Arith Lia List.
Import ListNotations.
From DLAL Require Import Statement WordReduction WordTyping.

Lemma drop_size i t : size (drop i t) = size t + 35 * i.
Proof. induction i; [apply plus_n_O|]. change (35 + size (drop i t) = size t + 35 * S i). lia. Qed.

Lemma peek_drop d n t w i b0 b1 :
  typing d empty t (paras n W) -> yields t w ->
  let M := App (peek b0 b1) (drop i t) in
  program d M /\ size M = size t + 35 * i + 11 /\ steps M (truth (peeked b0 b1 (skipn i w))).
Proof.
  intros H Y. pose proof (word_depth _ _ _ _ H Y). repeat split.
  - eauto using peek_program, drop_typed.
  - rewrite <- drop_size. destruct b0, b1; simpl; lia.
  - now apply peek_value, drop_yields.
Qed.

Lemma has_letter_skipn i w : (i <? length w) = peeked true true (skipn i w).
Proof. revert w. induction i as [|i IH]; intros [|[] w]; try easy; apply IH. Qed.

Lemma letter_skipn i w : nth i w false = peeked false true (skipn i w).
Proof. revert w. induction i as [|i IH]; intros [|[] w]; try easy; apply IH. Qed.

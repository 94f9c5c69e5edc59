(** * The theorems that [WordStatement.v] states *)

From Coq Require Import Arith List.
Import ListNotations.
From DLAL Require Import Statement Checker Examples WordStatement WordReduction WordTyping
  WordLength Letters.

Theorem word_length_bound : Word_length.
Proof. exact length_bound. Qed.

Theorem word_letters : Word_letters.
Proof.
  intros d n t w i H Y. rewrite has_letter_skipn, letter_skipn. split; now apply peek_drop with n.
Qed.

(** ** Words as results *)

Example word_101_typed : typing 1 empty word_101 W.
Proof.
  pose (A := Alpha 0 ⊸ Alpha 0). by_derivation
    (all_i (implies_i (implies_i (cntr 0 (para_i [0; 1; 3] (lolli_i
       (lolli_e (id 1 A) (lolli_e (id 4 A) (lolli_e (id 2 A) (id 0 (Alpha 0))))))))))).
Qed.

(** rest 101 is not normal, and meets the hypotheses of both theorems. *)
Example rest_101 : let t := App rest word_101 in typing 2 empty t (§ W) /\ yields t [false; true].
Proof.
  split; [by_derivation (para_i [] (lolli_e (lemma rest_typed) (lemma word_101_typed)))|].
  apply (rest_yields _ [true; false; true]), Church, No_step.
Qed.

(** λf₀ f₁. f₁ *)
Example short_word : let t := Lam (Lam (Var 0)) in typing 1 empty t W /\ yields t [true].
Proof.
  split; [|apply Eta_short, No_step]. pose (A := Alpha 0 ⊸ Alpha 0).
  by_derivation (all_i (implies_i (implies_i (weak [(1, In_Gamma A)] (para_i [0] (id 0 A)))))).
Qed.

(** By reduction alone, with no appeal to the theorem. *)
Example letters_of_101 :
  Forall2 steps (map (fun i => has_letter i word_101) [0; 1; 2; 3]) [T; T; T; F] /\
  Forall2 steps (map (fun i => letter i word_101) [0; 1; 2; 3]) [T; F; T; F].
Proof. split; repeat (apply Forall2_cons; [repeat beta; apply No_step|]); constructor. Qed.

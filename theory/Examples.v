(** * The definitions are neither empty nor too wide *)

From Coq Require Import Arith Lia List Bool.
Import ListNotations.
From DLAL Require Import Statement Stratified Weight Spread Depths Canonical Stratification
  Checker WordReduction WordTyping.

Definition not := Lam (If (Var 0) F T).
Definition two := Lam (Lam (App (Var 1) (App (Var 1) (Var 0)))).

Example not_typed : sequential_typing 0 empty not (Bool ⊸ Bool).
Proof.
  pose (b := [(0, In_Delta Bool)]).
  by_derivation (lolli_i (b_e (id 0 Bool) (weak b b0_i) (weak b b1_i))).
Qed.

Example two_typed :
  let step := Alpha 0 ⊸ Alpha 0 in sequential_typing 1 empty two (All (step ⇒ § step)).
Proof.
  intros step. by_derivation
    (all_i (implies_i (cntr 0 (para_i [0; 1] (lolli_i
       (lolli_e (id 1 step) (lolli_e (id 2 step) (id 0 (Alpha 0))))))))).
Qed.

Example two_not_T : sequential_typing 1 empty (App (App two not) T) (§ Bool).
Proof.
  by_derivation
    (para_e (implies_e (all_e Bool (lemma two_typed)) (lemma not_typed))
       (para_i [] (lolli_e (id 0 (Bool ⊸ Bool)) b1_i))).
Qed.

(** λf z y. if y then f z else (λw. f w) z, the reduct for which (§ e∗) was added. *)
Example starred :
  let (a, b) := (Alpha 0, Alpha 1) in
  typing 1 empty
    (Lam (Lam (Lam (If (Var 0) (App (Var 2) (Var 1)) (App (Lam (App (Var 3) (Var 0))) (Var 1))))))
    ((a ⊸ § b) ⊸ a ⊸ § (Bool ⊸ b)).
Proof.
  pose (a := Alpha 0). pose (b := Alpha 1). by_derivation
    (lolli_i (lolli_i (para_e_star (lolli_e (id 1 (a ⊸ § b)) (id 0 a))
       (para_e (lolli_e (lolli_i (lolli_e (id 3 (a ⊸ § b)) (id 0 a))) (id 1 a))
          (para_i [] (lolli_i (b_e
             (weak [(1, In_Delta b); (2, In_Delta b)] (id 0 Bool))
             (weak [(0, In_Delta Bool); (1, In_Delta b)] (id 2 b))
             (weak [(0, In_Delta Bool); (2, In_Delta b)] (id 1 b))))))))).
Qed.

(** ** What the rules refuse *)

Lemma linear_function mode d C t A B : provable mode d C (Lam t) (A ⊸ B) -> no_in mode 0 t <= 1.
Proof.
  intros H. destruct (stratify_sparing _ _ _ _ _ d H 0) as (t' & E & Typed & Sparing); [lia|].
  destruct t' as [|[]|k bang body| |]; try easy. injection E as ->.
  destruct (typed_function _ _ _ _ _ false _ _ Typed I) as (? & [= _ -> _] & _).
  rewrite no_spread. now apply Sparing.
Qed.

(** λx. x x *)
Example no_linear_self_application d C A B : ~ typing d C (Lam (App (Var 0) (Var 0))) (A ⊸ B).
Proof. intros H%linear_function. simpl in H. lia. Qed.

(** λb. if b then b else F *)
Definition retest := Lam (If (Var 0) (Var 0) F).

Example retest_typed : typing 0 empty retest (Bool ⊸ Bool).
Proof. by_derivation (lolli_i (b_e (id 0 Bool) (id 0 Bool) (weak [(0, In_Delta Bool)] b0_i))). Qed.

Example retest_not_sequential d C A B : ~ sequential_typing d C retest (A ⊸ B).
Proof. intros H%linear_function. simpl in H. lia. Qed.

(** A (§ e∗) can hide that sharing from (B e), but not from its own side condition. *)
Example hidden_sharing :
  let b := In_Delta (§ Bool) in
  let D := lolli_i (para_e_star (id 0 (§ Bool))
    (b_e (weak [(1, b)] (id 0 (§ Bool))) (weak [(0, b)] (id 1 (§ Bool)))
       (weak [(0, b); (1, b)] (para_i [] b0_i)))) in
  derives Unrestricted D 1 [] retest (§ Bool ⊸ § Bool) = true /\ conclusion Sequential D = None.
Proof. easy. Qed.

(** ** K_B's time, computed *)

Fixpoint reaches (n : nat) (c : configuration) : bool :=
  match n with 0 => true | S n => existsb (reaches n) (successors c) end.

Lemma reaches_branch n c : reaches n c = true -> branch c n.
Proof.
  revert c. induction n; intros c; [constructor|]. intros (c' & ? & ?)%existsb_exists.
  eauto using Go.
Qed.

Lemma branch_reaches c n k : branch c n -> k <= n -> reaches k c = true.
Proof.
  intros B. revert k. induction B; intros [|k] ?; try easy.
  apply existsb_exists. eauto using le_S_n.
Qed.

Lemma time_is M n : reaches n (initial M) && negb (reaches (S n) (initial M)) = true -> time M n.
Proof.
  intros [? Longer]%andb_prop. split; [now apply reaches_branch|]. intros k B.
  destruct (le_lt_dec k n); auto. now rewrite (branch_reaches _ _ _ B) in Longer.
Qed.

Example time_not_T : time (App not T) 5.
Proof. now apply time_is. Qed.

Example time_two_not_T : time (App (App two not) T) 14.
Proof. now apply time_is. Qed.

Definition parity := Lam (App (App (App (Var 0) (Lam (Var 0))) not) F).
Definition word_101 := Lam (Lam (Lam (App (Var 1) (App (Var 2) (App (Var 1) (Var 0)))))).

Example time_parity : time (App parity word_101) 20.
Proof. now apply time_is. Qed.

(** ** The sequential machine's value and steps, computed *)

Example steps_not_T : run 100 (start (App not T)) = Some (false, 2).
Proof. reflexivity. Qed.

Example steps_two_not_T : run 100 (start (App (App two not) T)) = Some (true, 6).
Proof. reflexivity. Qed.

Example steps_parity : run 100 (start (App parity word_101)) = Some (false, 9).
Proof. reflexivity. Qed.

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

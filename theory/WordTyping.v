(** * A function on words may be applied to a term of type §ⁿW, at no greater depth *)

From Coq Require Import Arith Lia List.
Import ListNotations.
From DLAL Require Import Statement Stratified Reduction Depths Canonical Preservation
  Stratification Checker.

(** ** n < d, as the § of W is inside n others *)

(** A variable that is not in Δ can be used only inside a box. *)
Lemma typed_boxed d k G E x A : typed d k G E (SVar x) A -> (forall C, ~ E (SVar x) C) -> k < d.
Proof.
  remember (SVar x) as t eqn:Is. induction 1; intros HE; try easy; auto.
  - now destruct (HE A).
  - apply IHtyped; auto. now intros ? (C & _ & ?%HE).
Qed.

(** What a word has under λf₀ f₁. *)
Definition iteration (t : sterm) : Prop := value t \/ t = SVar 0 \/ t = SVar 1.

Lemma canonical_word_depth d n k0 a0 k1 a1 t : iteration t ->
  forall k G E, canonical d k G E (SLam k0 a0 (SLam k1 a1 t)) (paras n W) -> k + n < d.
Proof.
  intros Body. induction n as [|n IH]; intros k G E; [|intros [_ ?%IH]; lia].
  intros (? & [= _ _ <-] & _ & _ & H). rewrite Nat.add_0_r.
  apply (typed_function _ _ _ _ _ true) in H as (? & [= _ _ <-] & _ & _ & H); [|easy].
  destruct Body as [V|[->| ->]]; [apply (typed_canonical _ _ _ _ _ _ H V) | |];
    apply (typed_boxed _ _ _ _ _ _ H); intros C [[[=] _]|([] & [=] & HE)]; subst.
  destruct HE as [[[=] _]|([] & [=] & _)].
Qed.

Lemma word_depth d n t w : typing d empty t (paras n W) -> yields t w -> n < d.
Proof.
  intros H Y. destruct (stratify _ _ _ _ d H 0) as (t' & -> & Typed); [lia|].
  assert (exists k0 a0 k1 a1 v, reds false t' (SLam k0 a0 (SLam k1 a1 v)) /\ iteration v)
    as (k0 & a0 & k1 & a1 & v & R & Body).
  { destruct Y as [w R|[] R]; apply steps_erase in R as (v & E & R);
      destruct v as [|[]|? ? [|[]|? ? v| |]| |]; try easy; repeat eexists; eauto;
      destruct v as [|[]| | |]; inversion E; unfold iteration; simpl; auto. }
  apply (preservation _ _ _ _ _ _ _ _ Typed) in R; [|intros ? ? (? & ? & _); eauto].
  apply typed_canonical in R; [|easy]. apply (canonical_word_depth _ _ _ _ _ _ _ Body _ _ _ R).
Qed.

(** ** Application inside n boxes *)

Lemma paras_para n A : paras n (§ A) = paras (S n) A.
Proof. induction n; simpl in *; congruence. Qed.

Lemma typing_paras n e t A B :
  typing e (In_Delta A .: empty) t B ->
  typing (n + e) (In_Delta (paras n A) .: empty) t (paras n B).
Proof. intros H. induction n; [easy|]. eapply Para_i; eauto. intros []; constructor. Qed.

(** Of f's being closed, this needs only what a given f shows by computation. *)
Lemma typing_applied d n f t A B :
  typing d empty t (paras n A) -> n < d -> typing 1 empty f (A ⊸ B) -> subst (t .: Var) f = f ->
  typing d empty (App f t) (paras n B).
Proof.
  intros Ht Deep Hf Closed. assert (J : forall C, join C empty C) by now right.
  destruct n as [|n].
  - replace d with (max 1 d) by lia. eapply Lolli_e; eauto.
  - replace d with (max d (S n + max 1 0)) by lia.
    replace (App f t) with (put (App f (Var 0)) t) by (unfold put; simpl; congruence).
    eapply Para_e; eauto. apply (typing_paras (S n)). eapply Lolli_e; [eauto | apply Id|].
    intros []; now right.
Qed.

(** ** [rest] and [peek] *)

(** w is used at the type P of [λk. x], so each [keep f] has type P ⊸ P. *)
Lemma rest_typed : typing 1 empty rest (W ⊸ W).
Proof.
  pose (a := Alpha 0). pose (A := a ⊸ a). pose (P := (A ⊸ A) ⊸ a).
  pose (kept f := lolli_i (lolli_i (lolli_e (lolli_e (id 0 (A ⊸ A)) (id (2 + f) A))
                                      (lolli_e (id 1 P) (lolli_i (id 0 A)))))).
  pose (start := lolli_i (weak [(0, In_Delta (A ⊸ A))] (id 1 a))).
  pose (second := lolli_i (weak [(0, In_Delta A)] (lolli_i (id 0 a)))).
  by_derivation
    (lolli_i (all_i (implies_i (implies_i
       (para_e (implies_e (implies_e (all_e P (id 2 W)) (kept 1)) (kept 0))
          (para_i [] (lolli_i (lolli_e (lolli_e (id 1 (P ⊸ P)) start) second)))))))).
Qed.

Lemma drop_typed d n i t :
  typing d empty t (paras n W) -> n < d -> typing d empty (drop i t) (paras n W).
Proof. intros H Deep. induction i; [easy|]. apply typing_applied with W; auto using rest_typed. Qed.

(** λw. w f₀ f₁ F, for closed f₀ and f₁ on booleans *)
Lemma iterator_typed f0 f1 :
  typing 0 empty f0 (Bool ⊸ Bool) -> typing 0 empty f1 (Bool ⊸ Bool) ->
  typing 1 empty (Lam (apply (Var 0) [f0; f1; F])) (W ⊸ § Bool).
Proof.
  intros H0 H1.
  apply (conclusion_sound
           (lolli_i (para_e (implies_e (implies_e (all_e Bool (id 0 W)) (lemma H0)) (lemma H1))
                       (para_i [] (lolli_e (id 0 (Bool ⊸ Bool)) b0_i)))) (1, [], _, _)).
  reflexivity.
Qed.

Lemma iterator_program d n f0 f1 t :
  let f := Lam (apply (Var 0) [f0; f1; F]) in
  typing d empty t (paras n W) -> n < d ->
  typing 0 empty f0 (Bool ⊸ Bool) -> typing 0 empty f1 (Bool ⊸ Bool) -> subst (t .: Var) f = f ->
  program d (App f t).
Proof.
  intros f H Deep H0 H1 Closed. exists (S n). rewrite <- paras_para.
  apply typing_applied with W; auto. now apply iterator_typed.
Qed.

Lemma peek_program d n b0 b1 t :
  typing d empty t (paras n W) -> n < d -> program d (App (peek b0 b1) t).
Proof.
  assert (Constant : forall b, typing 0 empty (Lam (truth b)) (Bool ⊸ Bool)).
  { pose (constant D := lolli_i (weak [(0, In_Delta Bool)] D)).
    intros []; [by_derivation (constant b1_i) | by_derivation (constant b0_i)]. }
  intros H Deep. apply iterator_program with n; auto. now destruct b0, b1.
Qed.

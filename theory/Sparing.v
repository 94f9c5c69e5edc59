(** * Lemma 6, first part, as a property of the text

    The system with depths counts occurrences as the paper does, and so forgets that a derivation
    was sequential. What is left of that fact is that the term, once spread, is [sparing]. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Stratified Weight.

(** K has the variables of Γ. *)
Fixpoint sparing (K : nat -> Prop) (t : sterm) : Prop :=
  match t with
  | SVar _ | SBool _ => True
  | SLam _ bang t => sparing ((bang = true) .: K) t /\ (bang = false -> occ 0 t <= 1)
  | SApp bang t u => sparing K t /\ sparing K u /\ (bang = true -> solitary K u)
  | SIf t u v => sparing K t /\ sparing K u /\ sparing K v
  end.

Lemma sparing_ren t r (K K' : nat -> Prop) :
  sparing K t -> (forall x, K x -> K' (r x)) -> sparing K' (ren r t).
Proof.
  revert r K K'. induction t; simpl; intros r K K' H HK; intuition eauto using solitary_ren.
  - eapply IHt; eauto. intros []; simpl; auto.
  - now rewrite occ_lift.
Qed.

Lemma sparing_weaken t (K K' : nat -> Prop) :
  sparing K t -> (forall x, K x -> K' x) -> sparing K' t.
Proof. intros. rewrite <- (ren_id t (fun x => x)) by easy. eapply sparing_ren; eauto. Qed.

(** The substitution only renames the variables of K. *)
Definition renames (s : nat -> sterm) (K K' : nat -> Prop) : Prop :=
  forall x, K x -> exists y, s x = SVar y /\ K' y.

Lemma solitary_sub u s K K' : solitary K u -> renames s K K' -> solitary K' (sub s u).
Proof.
  intros H R. pose (r x := match s x with SVar y => y | _ => 0 end).
  assert (Each : forall x, K x -> s x = SVar (r x) /\ K' (r x))
    by (intros x (y & E & ?)%R; unfold r; now rewrite E).
  replace (sub s u) with (ren r u); [apply (solitary_ren _ _ _ _ H), Each|].
  erewrite ren_as_sub by reflexivity. apply sub_agree. destruct H as (z & _ & Hz).
  now intros x [_ ?%Each]%Hz.
Qed.

Lemma sparing_sub t s K K' :
  sparing K t -> renames s K K' -> (forall x, sparing K' (s x)) -> sparing K' (sub s t).
Proof.
  revert s K K'. induction t; simpl; intros s K K' H R Hs; intuition eauto using solitary_sub.
  - eapply IHt; eauto.
    + intros [|x]; simpl; [now exists 0|]. intros (y & -> & ?)%R. now exists (S y).
    + intros [|x]; simpl; eauto using sparing_ren.
  - now rewrite occ_up.
Qed.

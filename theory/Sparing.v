(** * What a derivation says of the occurrences in its term

    Both machines need this. It is also all that remains of a derivation's being sequential, which
    the system with depths forgets: the term is then [sparing] even when it is spread. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Stratified Weight.

(** Lemma 6, first part: u has at most one occurrence of a variable, which is among K. *)
Definition solitary (K : nat -> Prop) (u : sterm) : Prop :=
  exists z, occ z u <= 1 /\ forall x, occurs x u -> x = z /\ K x.

Lemma solitary_ren u r (K K' : nat -> Prop) :
  solitary K u -> (forall x, K x -> K' (r x)) -> solitary K' (ren r u).
Proof.
  intros (z & ? & Hz) HK. exists (r z). split.
  - rewrite (occ_ren_le _ _ _ z); auto. now intros x []%Hz.
  - intros ? (x & [-> ?]%Hz & ->)%occurs_ren. auto.
Qed.

(** K has the variables that were bound by a λ with a !. [fits] is what is asked of the size of
    each body and each argument. *)
Fixpoint sparing_with (fits K : nat -> Prop) (t : sterm) : Prop :=
  match t with
  | SVar _ | SBool _ => True
  | SLam _ bang t =>
      sparing_with fits ((bang = true) .: K) t /\ fits (size (erase t)) /\
      (bang = false -> occ 0 t <= 1)
  | SApp bang t u =>
      sparing_with fits K t /\ sparing_with fits K u /\ fits (size (erase u)) /\
      (bang = true -> solitary K u)
  | SIf t u v => sparing_with fits K t /\ sparing_with fits K u /\ sparing_with fits K v
  end.

Notation sparing := (sparing_with (fun _ => True)).

Lemma sparing_ren fits t r (K K' : nat -> Prop) :
  sparing_with fits K t -> (forall x, K x -> K' (r x)) -> sparing_with fits K' (ren r t).
Proof.
  revert r K K'. induction t; simpl; intros r K K' H HK; rewrite ?size_ren;
    intuition eauto using solitary_ren.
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

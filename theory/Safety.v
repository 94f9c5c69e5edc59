(** * All that the machine needs of types

    After this file there are none. A program is [safe], which is about its reducts, and [frugal],
    which is about its text. *)

From Coq Require Import Arith Lia Relations.
From DLAL Require Import Statement Types Stratified Weight Sparing Reduction Depths Canonical
  Preservation.

(** Sparing, and no body or argument is larger than m. *)
Notation frugal m := (sparing_with (fun n => n <= m)).

Section Safety.
  (** The depth and the size of the program. *)
  Variables d m : nat.

  (** The sum of the entries of vect_d up to the lth. The [if]s come last, as entry d + 1. *)
  Definition up_to (l k : nat) : nat := if k <=? l then 1 else 0.
  Definition vect_with (l : nat) : (nat -> nat) -> sterm -> nat := weight (up_to l) (up_to l (S d)).
  Definition vect (l : nat) : sterm -> nat := vect_with l (fun _ => 0).

  Lemma vect_ren l r t : vect l (ren r t) = vect l t.
  Proof. apply weight_ren. Qed.

  Lemma vect_lam l k a t : vect l (SLam k a t) = up_to l k + vect l t.
  Proof. unfold vect, vect_with. simpl. f_equal. apply weight_agree. now intros []. Qed.

  Lemma vect_size l t : vect l t <= size (erase t).
  Proof. apply weight_size; unfold up_to; intros; compare; lia. Qed.

  Lemma vect_sub l f t : vect l (sub f t) = vect_with l (fun x => vect l (f x)) t.
  Proof. apply weight_sub. Qed.

  Lemma vect_sput l t u : vect l (sput t u) <= vect l t + occ 0 t * vect l u.
  Proof. rewrite vect_sub. apply weight_gain. now intros []. Qed.

  Lemma vect_solitary l (K : nat -> Prop) f u n :
    solitary K u -> (forall x, K x -> vect l (f x) <= n) -> vect l (sub f u) <= vect l u + n.
  Proof.
    intros (z & Once & Hz) HK. rewrite vect_sub. transitivity (vect l u + occ z u * n); [|nia].
    apply weight_gain. intros x [-> ?]%Hz. rewrite Nat.eqb_refl. now apply HK.
  Qed.

  (** Inside k boxes, every λ is at least that deep. *)
  Lemma typed_deep k G E t A l :
    typed d k G E t A -> l < k <= d -> (forall u C, E u C -> vect l u = 0) -> vect l t = 0.
  Proof.
    induction 1; intros Hl HE; eauto.
    - rewrite vect_lam, IHtyped; auto; [unfold up_to; compare; lia|].
      intros u C [(_ & -> & _)|(v & -> & ?)]; rewrite ?vect_ren; eauto.
    - change (vect l t + vect l u = 0). now rewrite IHtyped1, IHtyped2.
    - change (vect l t + vect l u = 0). rewrite IHtyped1, IHtyped2; auto; [lia|].
      now intros ? ? (? & -> & _).
    - change (up_to l (S d) + max (vect l t) (max (vect l u) (vect l v)) = 0).
      rewrite IHtyped1, IHtyped2, IHtyped3; auto. unfold up_to. compare; lia.
    - apply IHtyped; [lia|]. intros u C [(? & -> & _)|]; eauto.
    - apply IHtyped; auto. intros ? ? (? & _ & ?). eauto.
  Qed.

  Definition is_lam (t : sterm) : Prop := match t with SLam _ _ _ => True | _ => False end.

  (** Lemma 6, second part: a redex has one mark, and a ⇒ argument is deeper than its λ. *)
  Definition applicable (bang : bool) (t u : sterm) : Prop :=
    match t with
    | SLam k a _ => a = bang /\ k <= d /\ (bang = true -> forall l, l <= k -> vect l u = 0)
    | SBool _ => False
    | _ => True
    end.

  Fixpoint matched (t : sterm) : Prop :=
    match t with
    | SVar _ | SBool _ => True
    | SLam _ _ t => matched t
    | SApp bang t u => matched t /\ matched u /\ applicable bang t u
    | SIf t u v => matched t /\ matched u /\ matched v /\ ~ is_lam t
    end.

  Lemma matched_ren t r : matched t -> matched (ren r t).
  Proof.
    revert r. induction t; simpl; intros r; auto.
    - intros (? & ? & H). repeat split; auto. destruct t1; simpl in *; auto.
      now setoid_rewrite vect_ren.
    - intros (? & ? & ? & H). repeat split; auto. now destruct t1.
  Qed.

  Lemma boolean_not_lam k G E t n : typed d k G E t (paras n Bool) -> ~ is_lam t.
  Proof. destruct t; auto. intros H _. now destruct (typed_boolean _ _ _ _ _ _ H I). Qed.

  Lemma typed_applicable k G E t u bang A B :
    typed d k G E t (arrow bang A B) -> (bang = true -> forall l, l <= k -> vect l u = 0) ->
    applicable bang t u.
  Proof.
    intros H Hu. destruct t; try exact I;
      now destruct (typed_function _ _ _ _ _ _ _ _ H I) as (? & [= -> ->] & _ & ? & _).
  Qed.

  Lemma typed_matched k G E t A :
    typed d k G E t A -> (forall u C, E u C -> matched u) -> matched t.
  Proof.
    induction 1; intros HE; simpl; eauto.
    - apply IHtyped. intros u C [(_ & -> & _)|(v & -> & ?)]; simpl; eauto using matched_ren.
    - repeat split; auto. now apply (typed_applicable _ _ _ _ _ false _ _ H).
    - repeat split; auto; [apply IHtyped2; now intros ? ? (? & -> & _)|].
      apply (typed_applicable _ _ _ _ _ true _ _ H). intros _ l Hl.
      apply (typed_deep _ _ _ _ _ _ H0); [lia | now intros ? ? (? & -> & _)].
    - repeat split; eauto using boolean_not_lam.
    - apply IHtyped. intros u C [(? & -> & _)|]; simpl; eauto.
    - apply IHtyped. intros ? ? (? & _ & ?). eauto.
  Qed.

  (** Lemma 14, without the types: whichever branches are guessed, t never goes wrong. *)
  Definition safe (t : sterm) : Prop :=
    forall v, reds true t v -> matched v /\ ~ is_lam v /\ forall x, occ x v = 0.

  Lemma program_safe t n : typed d 0 nothing nothing t (paras n Bool) -> safe t.
  Proof.
    intros H v R. apply (preservation _ _ _ _ _ _ _ _ H) in R; [|easy]. repeat split.
    - now apply (typed_matched _ _ _ _ _ R).
    - eapply boolean_not_lam; eauto.
    - intros x. apply Nat.eq_dne. now intros [[]|(? & ? & [] & _)]%(typed_scoped _ _ _ _ _ _ _ R).
  Qed.

  Lemma typed_frugal k G E t A (K : nat -> Prop) :
    typed d k G E t A -> (forall x C, G x C -> K x) ->
    (forall u C, E u C -> size (erase u) <= m -> frugal m K u) ->
    size (erase t) <= m -> frugal m K t.
  Proof.
    intros H. revert K. induction H; intros K HG HE Hm; simpl in *; eauto.
    - repeat split; [|lia | easy].
      apply IHtyped; [intros [|x] C; simpl; [now intros [] | apply HG] | | lia].
      intros u C [(_ & -> & _)|(v & -> & ?)]; [easy|].
      rewrite size_ren. intros. eapply sparing_ren; eauto.
    - repeat split; [apply IHtyped1 | apply IHtyped2 | | easy]; auto; lia.
    - repeat split; [apply IHtyped1; auto; lia | | lia |].
      + apply IHtyped2; [easy | now intros ? ? (? & -> & _) | lia].
      + intros _. pose proof (fun x => argument_scoped _ _ _ _ _ x H0) as Hx.
        destruct z as [[z C]|].
        * destruct (H1 z C eq_refl). exists z. split; auto. intros x [? [= <- <-]]%Hx. eauto.
        * exists 0. split; [|now intros x []%Hx].
          destruct (Nat.eq_dec (occ 0 u) 0) as [|[]%Hx]; [lia | easy].
    - repeat split; [apply IHtyped1 | apply IHtyped2 | apply IHtyped3]; auto; lia.
    - apply IHtyped; [easy | | easy]. intros u C [(? & -> & _)|]; simpl; eauto.
    - apply IHtyped; auto; intros ? ? (? & _ & ?); eauto.
  Qed.
End Safety.
